/** Which lesson is open, the teachers' lessons that this browser has seen, and a student's progress. */

import { batch, computed, effect, signal } from "@preact/signals";
import { notice } from "../core/notice.ts";
import type { Answer, Lesson } from "../generated/types.ts";
import { linked, onlyIf } from "./linked.ts";
import { isRecord, remembered } from "./remembered.ts";
import { view } from "./screen.ts";

/** A built-in lesson's number, or the title of a teacher's. */
export type LessonId = Answer["lesson"];

const isOnShow = () => view.value === "lessons";

/** From 1. */
export const lessonNumber = linked("lesson", 1, onlyIf<number>(isOnShow));

/** A teacher's lesson, which is open in place of a built-in one. */
export const authored = linked<"authored", Lesson | undefined>("authored", undefined, {
  write: (lesson) => (isOnShow() ? lesson : undefined),
  read: (stored) => stored,
});

/** They are checked again when they are opened. */
export const library = remembered("lessons/1", (stored) =>
  (Array.isArray(stored) ? stored : []).filter((one): one is Lesson => typeof one?.title === "string"),
);

export const lessonId = computed((): LessonId => authored.value?.title ?? lessonNumber.value);

export function openLesson(id: LessonId): void {
  batch(() => {
    authored.value = library.value.find(({ title }) => title === id);
    if (typeof id === "number") lessonNumber.value = id;
  });
}

/** It takes the place of one with the same title, and a class's answers are marked by it. */
export function keepLesson(lesson: Lesson): void {
  library.value = [...library.peek().filter(({ title }) => title !== lesson.title), lesson];
}

effect(() => {
  const lesson = authored.value;
  if (!lesson) return;
  const earlier = library.peek().find(({ title }) => title === lesson.title);
  if (JSON.stringify(earlier) === JSON.stringify(lesson)) return;
  keepLesson(lesson);
  if (!earlier) return;
  const act = () => {
    keepLesson(earlier);
    [authored.value, notice.value] = [earlier, undefined];
  };
  const text = "This replaces another lesson of that title in this browser, also for marking answers.";
  // Opening a link or a file clears the notice.
  setTimeout(() => {
    notice.value = { text, isCalm: true, fix: { title: "Keep the earlier one", act } };
  });
});

export type Progress = Answer & { isSolved?: boolean };

export const progress = remembered("progress/1", (stored) =>
  (Array.isArray(stored) ? stored : []).filter(
    (one): one is Progress => isRecord(one?.values) && "lesson" in one,
  ),
);

export const progressIn = (id: LessonId): Progress =>
  progress.value.find(({ lesson }) => lesson === id) ?? { lesson: id, values: {} };

export function noteProgress(id: LessonId, changes: Partial<Progress>): void {
  progress.value = [
    ...progress.value.filter(({ lesson }) => lesson !== id),
    { ...progressIn(id), ...changes },
  ];
}

export const ANSWERS = "answers1=";

/** What the teacher has pasted or dropped. */
export const classAnswers = signal("");
export const showsClass = signal(false);

export function addAnswers(text: string): void {
  [classAnswers.value, showsClass.value] = [`${classAnswers.value}\n${text}`.trim(), true];
}

export const BUILT_IN_LESSONS = 11;
