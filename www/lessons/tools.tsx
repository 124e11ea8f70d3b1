/** The buttons for teachers and for their students, and the dialogs behind them. */

import { useSignal } from "@preact/signals";
import type { Lesson } from "../generated/types.ts";
import { progress, showsClass } from "../state/lessons.ts";
import { lazy } from "../ui/lazy.tsx";

const EditorDialog = lazy(async () => (await import("./editor/dialog.tsx")).EditorDialog);

const HandInDialog = lazy(async () => (await import("./answers/hand-in.tsx")).HandInDialog);

function showClass(): void {
  showsClass.value = true;
}

export function HandIn() {
  const isOpen = useSignal(false);
  const setOpen = (value: boolean) => () => {
    isOpen.value = value;
  };
  return (
    <>
      <button type="button" disabled={progress.value.length === 0} onClick={setOpen(true)}>
        Copy my answers
      </button>
      {isOpen.value && <HandInDialog onClose={setOpen(false)} />}
    </>
  );
}

export function TeacherTools({ lesson }: { lesson: Lesson }) {
  const isWriting = useSignal(false);
  const setWriting = (value: boolean) => () => {
    isWriting.value = value;
  };
  return (
    <span class="group teacher-tools">
      <button type="button" class="quiet" onClick={setWriting(true)}>
        Write a lesson
      </button>
      <button type="button" class="quiet" onClick={showClass}>
        Class's answers
      </button>
      {isWriting.value && <EditorDialog shown={lesson} onClose={setWriting(false)} />}
    </span>
  );
}
