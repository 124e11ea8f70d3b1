/** Small things that the browser keeps between visits. Without its store, they last for this one. */

import { effect, type Signal, signal } from "@preact/signals";

export const STORE_PREFIX = "frodo-playground/";

/** `name` ends in the version of its format. `read` makes a value of whatever was stored, or of nothing. */
export function remembered<Value>(name: string, read: (stored: unknown) => Value): Signal<Value> {
  const key = STORE_PREFIX + name;
  const load = () => {
    try {
      return read(JSON.parse(localStorage.getItem(key) ?? "null") ?? undefined);
    } catch {
      return read(undefined);
    }
  };
  let known = load();
  const kept = signal(known);
  // Otherwise two tabs would write over each other.
  addEventListener("storage", (event) => {
    if (event.key === key) kept.value = known = load();
  });
  effect(() => {
    if (kept.value === known) return;
    known = kept.value;
    try {
      localStorage.setItem(key, JSON.stringify(known ?? null));
    } catch {
      // The store is full or disabled.
    }
  });
  return kept;
}

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);
