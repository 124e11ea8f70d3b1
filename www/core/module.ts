/** The WebAssembly module. This thread's instance does the quick work: checks, links and charts. */

import load, * as wasm from "../generated/frodo.js";
import moduleUrl from "../generated/frodo_bg.wasm?url";
import { guarded } from "./guard.ts";

const response = await fetch(moduleUrl);
if (!response.ok) throw new Error(`the engine could not be downloaded (HTTP ${response.status})`);

export const compiled = await WebAssembly.compile(await response.arrayBuffer());
await load({ module_or_path: compiled });

export function core<T>(call: (exports: typeof wasm) => T): T {
  return guarded(() => call(wasm));
}

export const catalog = wasm.catalog();
