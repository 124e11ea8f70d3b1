/** Which parameters came from tuning, and for which scenario. They are recognised by their values, so undo needs no extra state. */

import { computed, signal } from "@preact/signals";
import { hash } from "./hash.ts";
import { work } from "./work.ts";

/** Stands for all of the scenario but its methods. */
export const setting = computed(() => hash(JSON.stringify({ ...work.value.scenario, methods: [] })));

/** For a method as JSON, the settings that it was tuned for. */
const tunedFor = signal<Record<string, string[]>>({});

const keyOf = (index: number) => JSON.stringify(work.value.scenario.methods[index]);

/** Notes that these methods, counted from 0, are tuned for the scenario as it now is. */
export function markTuned(indices: number[]): void {
  const marks = indices.map(keyOf).map((key) => [key, [...(tunedFor.value[key] ?? []), setting.value]]);
  tunedFor.value = { ...tunedFor.value, ...Object.fromEntries(marks) };
}

export const wasTuned = (index: number) => keyOf(index) in tunedFor.value;
export const isTuned = (index: number) => tunedFor.value[keyOf(index)]?.includes(setting.value) ?? false;
