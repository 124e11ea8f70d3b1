/** The built-in lessons. They are files of the format that teachers write. */

import { fullCore } from "../core/module.ts";
import type { Lesson } from "../generated/types.ts";

const FILES = Object.values(
  import.meta.glob<{ title: string }>("./built-in/*.json", { import: "default", eager: true }),
);

export const BUILT_IN_TITLES = FILES.map(({ title }) => title);

/** Throws, with the place and the cause, if it is not valid. */
export const checkLesson = (lesson: unknown): Lesson =>
  fullCore((wasm) => wasm.checkLesson(JSON.stringify(lesson)));

const checked: Lesson[] = [];

/** From 1. */
export function builtIn(number: number): Lesson {
  checked[number] ??= checkLesson(FILES[number - 1]);
  return checked[number];
}
