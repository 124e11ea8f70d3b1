import { signal } from "@preact/signals";
import { isFrodoError } from "./errors.ts";

/** A way out of a mistake, in one click. */
interface Remedy {
  title: string;
  act: () => void;
}

export class Remediable extends Error {
  readonly remedy: Remedy;

  constructor(cause: unknown, remedy: Remedy) {
    super(messageOf(cause));
    this.remedy = remedy;
  }
}

/** The message on show, if any. */
export const notice = signal<{ text: string; remedy?: Remedy; isCalm?: boolean } | undefined>(undefined);

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function complain(error: unknown, heading: string): void {
  // The heading has said already that it is about a link.
  const message = messageOf(error);
  const cause = isFrodoError(error) && error.place === "link" ? message.slice("link: ".length) : undefined;
  const text = `${heading}. ${cause ? cause.charAt(0).toUpperCase() + cause.slice(1) : message}.`;
  notice.value = { text, remedy: error instanceof Remediable ? error.remedy : undefined };
}

/** A browser does not ask twice for a script that failed, so the way out is a reload. */
export function complainOfDownload(error: unknown): void {
  const remedy = { title: "Reload", act: () => location.reload() };
  complain(
    new Remediable(error, remedy),
    "This could not be downloaded. Your work is safe, and stays through a reload",
  );
}

/** Makes a change, and returns whether it was accepted. If not, the notice says why. */
export function attempt(change: () => void): boolean {
  try {
    change();
    notice.value = undefined;
    return true;
  } catch (error) {
    complain(error, "That change was not made");
    return false;
  }
}
