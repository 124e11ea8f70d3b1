/** The buttons for teachers, and the dialogs behind them. */

import { useSignal } from "@preact/signals";
import type { Lesson } from "../generated/types.ts";
import { lazy } from "../ui/lazy.tsx";

const EditorDialog = lazy(async () => (await import("./editor/dialog.tsx")).EditorDialog);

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
      {isWriting.value && <EditorDialog shown={lesson} onClose={setWriting(false)} />}
    </span>
  );
}
