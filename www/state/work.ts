/** The user's work, and its undo history. Every edit passes the core's checks on its way in. */

import { batch, computed, signal, useComputed } from "@preact/signals";
import { useRef } from "preact/hooks";
import { core, fullCore } from "../core/module.ts";
import type { Checked, CheckedStudy, ControllerSpec, Scenario } from "../generated/types.ts";
import { refuseLocked } from "./classroom.ts";
import FIRST_SCENARIO from "./first-scenario.json";
import { reusing } from "./reuse.ts";

export interface Work extends Checked {
  /** For each method, the parameters that a link wrote out although they were defaults. */
  automatic: string[][];
  controller: ControllerSpec;
  /** None until the Studies view has been opened. */
  study?: CheckedStudy;
  /** Explore and Train each have a scenario. This is the one that is not shown. */
  parked?: Pick<Work, "scenario" | "automatic">;
}

/** The arithmetic above which a link waits for a click: a few seconds' worth. */
export const HEAVY = 3e9;

const UNDO_STEPS = 200;

/** Throws if any part is not valid. */
export function checkedWork(
  scenario: unknown,
  automatic: string[][],
  controller: unknown,
  study?: unknown,
): Work {
  return {
    ...core((wasm) => wasm.checkScenario(JSON.stringify(scenario))),
    automatic,
    controller: core((wasm) => wasm.checkController(JSON.stringify(controller))),
    study: study ? fullCore((wasm) => wasm.checkStudy(JSON.stringify(study))) : undefined,
  };
}

export const work = signal(checkedWork(FIRST_SCENARIO, [], {}));
export const past = signal<Work[]>([]);
export const future = signal<Work[]>([]);

/** Part of the work, for a component that need not be rendered again when the rest changes. */
export function useWork<const Part>(pick: (whole: Work) => Part): Part {
  const last = useRef<Part | undefined>(undefined);
  return useComputed(() => {
    last.current = reusing(last.current, pick(work.value));
    return last.current;
  }).value;
}

/** The drag or the typing that is under way. All its edits undo as one. */
export const gesture = signal<{ hasEdited: boolean } | undefined>(undefined);

export function beginGesture(): void {
  gesture.value = { hasEdited: false };
}

export function endGesture(): void {
  gesture.value = undefined;
}

/** The scenario that edits start from: one in which defaults follow the problem again. */
export const editable = computed((): Scenario => {
  const { scenario, automatic } = work.value;
  const methods = scenario.methods.map(({ kind, ...settings }, index) => {
    const pinned = Object.entries(settings).filter(([name]) => !automatic[index]?.includes(name));
    return { kind, ...Object.fromEntries(pinned) };
  });
  return { ...scenario, methods };
});

/** Swaps the shown scenario with the parked one, or with `first` if none is parked. It adds no undo step. */
export function swapScenarios(first: object = FIRST_SCENARIO): void {
  const { scenario, automatic, parked = { scenario: first, automatic: [] } } = work.value;
  const checked = core((wasm) => wasm.checkScenario(JSON.stringify(parked.scenario)));
  work.value = { ...work.value, ...checked, automatic: parked.automatic, parked: { scenario, automatic } };
}

export function replaceWork(wanted: Work): void {
  const { scenario, automatic, workload, parked } = work.value;
  const other = !wanted.workload === !workload ? parked : { scenario, automatic };
  // One copy of a large table then also serves every step of the history.
  const next = reusing(work.value, { ...wanted, parked: other });
  if (next === work.value) return;
  batch(() => {
    if (!gesture.value?.hasEdited) past.value = [...past.value.slice(1 - UNDO_STEPS), work.value];
    if (gesture.value) gesture.value.hasEdited = true;
    future.value = [];
    work.value = next;
  });
}

/** Throws, and changes nothing, if the text is not a valid scenario. */
export function setScenarioText(json: string): void {
  const checked = core((wasm) => wasm.checkScenario(json));
  refuseLocked([work.value.scenario, editable.value], checked.scenario);
  replaceWork({ ...work.value, ...checked, automatic: [] });
}

export function setController(changes: Partial<ControllerSpec>): void {
  const json = JSON.stringify({ ...work.value.controller, ...changes });
  replaceWork({ ...work.value, controller: core((wasm) => wasm.checkController(json)) });
}

export function setStudyText(json: string): void {
  replaceWork({ ...work.value, study: fullCore((wasm) => wasm.checkStudy(json)) });
}

function travel(from: typeof past, to: typeof past): void {
  const next = from.value.at(-1);
  if (!next) return;
  batch(() => {
    endGesture();
    to.value = [...to.value, work.value];
    from.value = from.value.slice(0, -1);
    work.value = next;
  });
}

export const undo = () => travel(past, future);
export const redo = () => travel(future, past);
