/**
 * The WebAssembly module. This thread's instance does the quick work: checks, links and charts.
 *
 * A first visit gets the lean module, which has only what Explore needs. The full one replaces it
 * when anything else is asked for, or when a drag or a large run calls for its speed.
 */

import { signal } from "@preact/signals";
import type * as Full from "../generated/frodo.js";
import fullUrl from "../generated/frodo_bg.wasm?url";
import * as lean from "../generated/lean.js";
import leanUrl from "../generated/lean_bg.wasm?url";
import { codeOf, frodoError } from "./errors.ts";
import { guarded } from "./guard.ts";

async function compile(url: string): Promise<WebAssembly.Module> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`the engine could not be downloaded (HTTP ${response.status})`);
  return WebAssembly.compile(await response.arrayBuffer());
}

export const leanModule = await compile(leanUrl);
await lean.default({ module_or_path: leanModule });

type Exports = Pick<
  typeof Full,
  | "__wbg_reset_state"
  | "catalog"
  | "checkScenario"
  | "checkController"
  | "checkStability"
  | "checkState"
  | "readFormula"
  | "encodeLink"
  | "decodeLink"
  | "newSeed"
  | "drawFigure"
>;

let wasm: Exports = lean;
let full: typeof Full | undefined;
let upgrading: Promise<WebAssembly.Module> | undefined;

export const isFull = signal(false);

/** The page's name for the method that the papers and the command line call "No memory". */
export const pageTitle = (title: string) =>
  title.replace(/^No memory\b/, "Gradient descent").replace(" no memory", " gradient descent");

function catalogOf(exports: Exports) {
  const whole = exports.catalog();
  return { ...whole, methods: whole.methods.map((entry) => ({ ...entry, title: pageTitle(entry.title) })) };
}

export let catalog = catalogOf(wasm);

export function upgrade(): Promise<WebAssembly.Module> {
  const load = async () => {
    const [module, exports] = await Promise.all([compile(fullUrl), import("../generated/frodo.js")]);
    await exports.default({ module_or_path: module });
    [wasm, full, catalog, isFull.value] = [exports, exports, catalogOf(exports), true];
    return module;
  };
  upgrading ??= load().catch((error) => {
    upgrading = undefined;
    throw error;
  });
  return upgrading;
}

// Under `cargo xtask serve`, the full module stands in for the lean one. It accepts every scenario, so no
// refusal would ever ask for the upgrade that the page's other parts wait for.
if ("copyAsRule" in lean) await upgrade();

export function core<T>(call: (exports: Exports) => T): T {
  return guarded(wasm.__wbg_reset_state, () => call(wasm));
}

export function fullCore<T>(call: (exports: typeof Full) => T): T {
  const exports = full;
  if (!exports) throw frodoError("needs-full-engine", "engine", "this needs the full engine");
  return guarded(exports.__wbg_reset_state, () => call(exports));
}

/** Does something with input from outside, and again with the full module if it turns out to need that. */
export async function withEngine<T>(act: () => T): Promise<T> {
  try {
    return act();
  } catch (error) {
    if (codeOf(error) !== "needs-full-engine") throw error;
    await upgrade();
    return act();
  }
}
