/** From whatever a teacher has pasted to a row for each answer, marked by this browser's own runs. */

import type { Background } from "../../core/background.ts";
import { fullCore } from "../../core/module.ts";
import { messageOf } from "../../core/notice.ts";
import type { Answer, Lesson } from "../../generated/types.ts";
import { library } from "../../state/lessons.ts";
import { formatNumber } from "../../ui/format.ts";
import { BUILT_IN_TITLES, builtIn } from "../built-in.ts";
import { draft } from "../editor/draft.ts";

export const COLUMNS = ["Student", "Lesson", "Predicted", "Prediction", "Tried", "Challenge", "Remark"];

/** With a cell for each of the columns. */
export type Row = string[];

/** Each link once, with the line on which it stands. */
export function linksIn(text: string): Map<string, number> {
  const lines = text.split(/\r\n?|\n/);
  return new Map(
    lines.flatMap((line, index) =>
      [...line.matchAll(/answers1(?:=|%3D)([\w-]*)/gi)].map(([, packed]): [string, number] => [
        `answers1=${packed}`,
        index + 1,
      ]),
    ),
  );
}

/** Always the teacher's own copy, since a student could have changed theirs. */
function lessonOf({ lesson }: Answer): Lesson | undefined {
  if (typeof lesson === "number") return lesson <= BUILT_IN_TITLES.length ? builtIn(lesson) : undefined;
  return [...library.value, draft.value].find((one) => one?.title === lesson);
}

async function marked(
  worker: Background,
  name: string,
  answer: Answer,
  outcomes: Map<string, number | undefined>,
): Promise<Row> {
  const lesson = lessonOf(answer);
  if (!lesson)
    return [name, String(answer.lesson), "", "", "", "", "Open this lesson in this browser first."];
  const [json, { guess, values }, { title, prediction, challenge }] = [
    JSON.stringify(lesson),
    answer,
    lesson,
  ];
  const tried = challenge?.controls.filter(({ sets }) => sets in values) ?? [];
  const reply = await worker.request(async (service) => {
    if (!outcomes.has(json)) outcomes.set(json, await service.lessonOutcome(json));
    return tried.length ? service.lessonShortfall(json, JSON.stringify(values)) : undefined;
  });
  const shortfall = !reply ? "It was not checked." : "refusal" in reply ? `${reply.refusal}.` : reply.answer;
  const isChecked = outcomes.has(json);
  const setting = (value?: number | string) => (typeof value === "number" ? formatNumber(value, 6) : value);
  return [
    name,
    title,
    prediction?.options[(guess ?? 0) - 1]?.text ?? "",
    guess && prediction && isChecked ? (outcomes.get(json) === guess - 1 ? "right" : "wrong") : "",
    tried.map(({ sets, symbol, label }) => `${symbol || label} = ${setting(values[sets])}`).join(", "),
    tried.length && reply && isChecked ? (shortfall ? "not solved" : "solved") : "",
    shortfall ?? "",
  ];
}

export async function* recheck(worker: Background, text: string): AsyncGenerator<Row> {
  const outcomes = new Map<string, number | undefined>();
  for (const [link, line] of linksIn(text)) {
    try {
      const { name, answers } = fullCore((wasm) => wasm.decodeAnswers(link));
      for (const answer of answers) yield await marked(worker, name, answer, outcomes);
    } catch (error) {
      yield [`Line ${line}`, "", "", "", "", "", `${messageOf(error)}.`];
    }
  }
}
