/** The ways in for someone who has not been here before. */

import { useSignal } from "@preact/signals";
import { classroom } from "../state/classroom.ts";
import { lazy } from "../ui/lazy.tsx";

const ExamplesDialog = lazy(async () => (await import("../explore/examples/dialog.tsx")).ExamplesDialog);

export function Welcome() {
  const isOpen = useSignal(false);
  const setOpen = (value: boolean) => () => {
    isOpen.value = value;
  };
  // A teacher's link has its own instructions.
  if (classroom.value) return null;
  return (
    <div class="group welcome">
      <button type="button" onClick={setOpen(true)}>
        Examples
      </button>
      {isOpen.value && <ExamplesDialog onClose={setOpen(false)} />}
    </div>
  );
}
