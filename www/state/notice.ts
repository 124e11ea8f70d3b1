import { signal } from "@preact/signals";

/** The message on show, if any. */
export const notice = signal<string | undefined>(undefined);

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function complain(error: unknown, heading: string): void {
  notice.value = `${heading}. ${messageOf(error).replace(/^link: ./, (start) => start.slice(-1).toUpperCase())}.`;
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
