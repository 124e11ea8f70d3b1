/** A student's answers, as a link to send to the teacher. */

import { fullCore } from "../../core/module.ts";
import { messageOf } from "../../core/notice.ts";
import { progress } from "../../state/lessons.ts";
import { remembered } from "../../state/remembered.ts";
import { CopyField } from "../../ui/copy.tsx";
import { Dialog } from "../../ui/dialog.tsx";
import { formatCount } from "../../ui/format.ts";
import { addressOf } from "../../ui/link-address.ts";
import { TextField } from "../../ui/text-field.tsx";

const name = remembered("student/1", (stored) => (typeof stored === "string" ? stored : ""));

function Link() {
  const answers = progress.value.map(({ lesson, guess, values }) => ({ lesson, guess, values }));
  try {
    const fragment = fullCore((wasm) =>
      wasm.encodeAnswers(JSON.stringify({ name: name.value.trim(), answers })),
    );
    return <CopyField label="The link" value={addressOf(`#${fragment}`)} />;
  } catch (error) {
    return (
      <p class="mistake" role="alert">
        {messageOf(error)}.
      </p>
    );
  }
}

export function HandInDialog({ onClose }: { onClose: () => void }) {
  const rename = (text: string) => {
    name.value = text;
  };
  return (
    <Dialog title="Copy my answers" onClose={onClose}>
      <div class="sheet-form">
        <p>
          The link holds your name, and your answers to {formatCount(progress.value.length, "lesson")}. Send
          it to your teacher.
        </p>
        <TextField label="Your name" value={name.value} onChange={rename} />
        {name.value.trim() && <Link />}
      </div>
    </Dialog>
  );
}
