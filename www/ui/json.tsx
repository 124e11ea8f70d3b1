import { useSignal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { withEngine } from "../core/module.ts";
import { messageOf } from "../core/notice.ts";
import { Dialog } from "./dialog.tsx";

/** Indented, but with each list of numbers on one line. */
export function pretty(value: unknown): string {
  const text = JSON.stringify(value, null, 2);
  return text.replace(/\[\n[-+\de.,\s]+\]/g, (list) => list.replace(/\s+/g, "").replaceAll(",", ", "));
}

interface JsonEditorProps {
  title: string;
  label: string;
  value: unknown;
  /** Throws to refuse the text, which then stays as it was typed. */
  onApply: (text: string) => void;
  onClose: () => void;
  children?: ComponentChildren;
}

export function JsonEditor({ title, label, value, onApply, onClose, children }: JsonEditorProps) {
  const text = useSignal<string | undefined>(undefined);
  const mistake = useSignal("");
  const shown = text.value ?? pretty(value);
  const apply = async () => {
    try {
      await withEngine(() => onApply(shown));
      mistake.value = "";
    } catch (error) {
      mistake.value = messageOf(error);
    }
  };
  return (
    <Dialog title={title} onClose={onClose}>
      <div class="json">
        <label>
          {label}
          <textarea
            spellcheck={false}
            value={shown}
            onInput={(event) => {
              text.value = event.currentTarget.value;
            }}
          />
        </label>
        {children}
      </div>
      <div class="group">
        <button type="button" class="primary" onClick={apply}>
          Apply
        </button>
        {mistake.value && (
          <p class="mistake" role="alert">
            {mistake.value}
          </p>
        )}
      </div>
    </Dialog>
  );
}
