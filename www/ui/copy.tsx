import { useSignal } from "@preact/signals";
import { lazy } from "./lazy.tsx";
import { isFragment } from "./link-address.ts";

/** Returns whether the browser allowed it. If not, the text is shown, to be copied by hand. */
export async function copyText(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}

/** Text to pass on, with a button that copies it. */
export function CopyField({ label, value, onCopy }: { label: string; value: string; onCopy?: () => void }) {
  const copied = useSignal("");
  const copy = async () => {
    onCopy?.();
    copied.value = (await copyText(value)) ? value : "";
  };
  return (
    <>
      <div class="group output">
        <input
          type="text"
          readOnly
          aria-label={label}
          value={value}
          onCopy={onCopy}
          onFocus={(event) => event.currentTarget.select()}
        />
        <button type="button" class="primary" onClick={copy}>
          {copied.value === value ? "Copied" : `Copy ${label.toLowerCase()}`}
        </button>
      </div>
      {!value.startsWith("<") && <LinkWarnings link={value} />}
    </>
  );
}

export const QrCode = lazy(async () => (await import("./qr.tsx")).QrCode);

/** The longest line that mail may have (RFC 5322). Many programs break a longer link in two. */
const MAIL_LINE = 998;

/** What may keep a link from opening for whoever receives it. */
export function LinkWarnings({ link }: { link: string }) {
  return (
    <>
      {isFragment(link) && (
        <p class="near">
          A playground inside a notebook has no web address, so this is only the end of a link. Put the
          address of any other copy of the playground in front of it.
        </p>
      )}
      <LengthWarning link={link} />
    </>
  );
}

function LengthWarning({ link }: { link: string }) {
  if (link.length <= MAIL_LINE) return null;
  return (
    <p class="near">
      At {link.length.toLocaleString("en")} characters, this link may be broken by mail. Send it in an
      attached file.
    </p>
  );
}
