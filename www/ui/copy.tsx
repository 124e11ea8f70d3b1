import { useSignal } from "@preact/signals";
import { copyText } from "./share.tsx";

/** Text to pass on, with a button that copies it. */
export function CopyField({ label, value }: { label: string; value: string }) {
  const copied = useSignal("");
  const copy = async () => {
    copied.value = (await copyText(value)) ? value : "";
  };
  return (
    <div class="group output">
      <input
        type="text"
        readOnly
        aria-label={label}
        value={value}
        onFocus={(event) => event.currentTarget.select()}
      />
      <button type="button" class="primary" onClick={copy}>
        {copied.value === value ? "Copied" : `Copy ${label.toLowerCase()}`}
      </button>
    </div>
  );
}
