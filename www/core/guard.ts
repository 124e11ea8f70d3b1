import { __wbg_reset_state as replaceInstance } from "../generated/frodo.js";

/** Calls into WebAssembly. A trap leaves the instance unusable, so a new one takes its place. */
export function guarded<T>(call: () => T): T {
  try {
    return call();
  } catch (error) {
    if (error instanceof WebAssembly.RuntimeError) replaceInstance();
    throw error;
  }
}
