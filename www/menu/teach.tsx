/** Makes a link to the present work for a class. The teacher's own page stays as it is. */

import { useSignal } from "@preact/signals";
import type { Classroom, Part } from "../generated/types.ts";
import { classroom, PARTS } from "../state/classroom.ts";
import { fragmentOf, shared } from "../state/links.ts";
import { messageOf } from "../state/notice.ts";
import { Dialog } from "../ui/dialog.tsx";
import { Segments } from "../ui/fields.tsx";
import { copyText } from "../ui/share.tsx";

const BLANK: Classroom = { title: "", instructions: "", locked: [], hidden: [], embedded: false };

function linkFor(wanted: Classroom): { address: string } | { mistake: string } {
  try {
    return { address: new URL(fragmentOf({ ...shared(undefined), classroom: wanted }), location.href).href };
  } catch (error) {
    return { mistake: messageOf(error) };
  }
}

export function TeachDialog({ onClose }: { onClose: () => void }) {
  const wanted = useSignal(classroom.value ?? BLANK);
  const { title, instructions, locked, hidden, embedded } = wanted.value;
  const change = (changes: Partial<Classroom>) => {
    wanted.value = { ...wanted.value, ...changes };
  };
  const setPart = (part: Part, state: string) => {
    const listed = (list: Part[], name: string) => [
      ...list.filter((other) => other !== part),
      ...(state === name ? [part] : []),
    ];
    change({ locked: listed(locked, "locked"), hidden: listed(hidden, "hidden") });
  };
  const link = linkFor(wanted.value);
  const copied = useSignal("");
  const copy = async (text: string) => {
    copied.value = (await copyText(text)) ? text : "";
  };
  const output = (label: string, value: string) => (
    <div class="group output">
      <input
        type="text"
        readOnly
        aria-label={label}
        value={value}
        onFocus={(event) => event.currentTarget.select()}
      />
      <button type="button" class="primary" onClick={() => copy(value)}>
        {copied.value === value ? "Copied" : `Copy ${label.toLowerCase()}`}
      </button>
    </div>
  );
  return (
    <Dialog title="Link for a class" onClose={onClose}>
      <div class="sheet-form">
        <label>
          Title
          <input
            type="text"
            value={title}
            onInput={(event) => change({ title: event.currentTarget.value })}
          />
        </label>
        <label>
          Instructions
          <textarea
            rows={3}
            value={instructions}
            onInput={(event) => change({ instructions: event.currentTarget.value })}
          />
        </label>
        {(Object.keys(PARTS) as Part[]).map((part) => (
          <div key={part} class="group spread">
            {PARTS[part]}
            <Segments
              label={PARTS[part]}
              value={hidden.includes(part) ? "hidden" : locked.includes(part) ? "locked" : "open"}
              options={["open", "locked", "hidden"]}
              onChange={(state) => setPart(part, state)}
            />
          </div>
        ))}
        <label class="group">
          <input type="checkbox" checked={embedded} onChange={() => change({ embedded: !embedded })} />
          For an iframe: without the header
        </label>
        {"mistake" in link ? (
          <p class="mistake" role="alert">
            {link.mistake}.
          </p>
        ) : (
          <>
            {output("The link", link.address)}
            {embedded &&
              output(
                "The iframe",
                `<iframe src="${link.address}" title="FrODO playground" width="100%" height="640"></iframe>`,
              )}
          </>
        )}
      </div>
    </Dialog>
  );
}
