/** The lesson that is being written. It is kept as it stands, valid or not. */

import { core } from "../../core/module.ts";
import type { Lesson, Scenario } from "../../generated/types.ts";
import { isRecord, remembered } from "../../state/remembered.ts";
import { editable } from "../../state/work.ts";

const isDraft = (stored: unknown): stored is Lesson =>
  isRecord(stored) && typeof stored.text === "string" && isRecord(stored.scenario);

/** The forms need the example with every field, which a file that was edited by hand may lack. */
function completed(lesson: Lesson): Lesson {
  return {
    ...lesson,
    scenario: core((wasm) => wasm.checkScenario(JSON.stringify(lesson.scenario))).scenario,
  };
}

export const draft = remembered("draft/1", (stored) => (isDraft(stored) ? completed(stored) : undefined));

/** Explore's scenario, or Train's if that was open last. */
export const presentScenario = () => editable.value;

export function blankLesson(): Lesson {
  return { version: 1, title: "My lesson", text: "", scenario: presentScenario() };
}

/** The fields in which a scenario differs from the example. */
export function changeTo(given: Scenario, example: Scenario): Partial<Scenario> {
  // A change cannot take a field away.
  const scenario = example.regularizer
    ? { regularizer: { ...example.regularizer, weight: 0 }, ...given }
    : given;
  const names = Object.keys(scenario) as (keyof Scenario)[];
  const differing = names.filter((name) => JSON.stringify(scenario[name]) !== JSON.stringify(example[name]));
  return Object.fromEntries(differing.map((name) => [name, scenario[name]]));
}
