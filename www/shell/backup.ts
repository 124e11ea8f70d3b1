/** All that this browser has stored for the user, as one file: saved work, rules, lessons and progress. */

import { isRecord, STORE_PREFIX } from "../state/remembered.ts";
import { download } from "../ui/download.ts";

const SAVED = "saved/1/";

export function saveBackup(): void {
  const keys = Object.keys(localStorage).filter((key) => key.startsWith(STORE_PREFIX));
  // Each value stays the text that it was, so that even a damaged one is kept.
  const stored = Object.fromEntries(
    keys.sort().map((key) => [key.slice(STORE_PREFIX.length), localStorage.getItem(key)]),
  );
  download("frodo-playground-saved.json", JSON.stringify({ version: 1, stored }, null, 2));
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Rules, lessons and progress are lists, which gain the file's items that they lack. Anything else stays as it is. */
function merged(present: string, restored: string): string {
  const [own, other] = [parsed(present), parsed(restored)];
  if (!Array.isArray(own) || !Array.isArray(other)) return own === null ? restored : present;
  const idOf = (item: unknown) => (isRecord(item) ? (item.title ?? item.lesson) : undefined);
  for (let item of other) {
    const namesake = () => own.find((kept) => idOf(kept) === idOf(item));
    const differs = () => namesake() && JSON.stringify(namesake()) !== JSON.stringify(item);
    // A rule's title has room for 60 characters.
    const stem = typeof item?.title === "string" && item.title.slice(0, 40);
    for (let copy = 2; stem !== false && differs(); copy++) item = { ...item, title: `${stem} (${copy})` };
    if (!namesake()) own.push(item);
  }
  return JSON.stringify(own);
}

/** Adds a backup to the store, and overwrites nothing. Returns how many pieces of saved work it held. */
export function restoreBackup(json: string): number {
  const { version, stored } = JSON.parse(json);
  if (version !== 1) throw new Error("version: expected 1, the only version that this release reads");
  const entries = isRecord(stored) ? Object.entries(stored) : [];
  const wrong = entries.find(([, text]) => typeof text !== "string");
  if (!isRecord(stored) || wrong)
    throw new Error(wrong ? `stored, ${wrong[0]}: expected text in quotes` : "stored: expected an object");
  for (const [name, value] of entries) {
    let [key, text] = [STORE_PREFIX + name, String(value)];
    if (name.startsWith(SAVED))
      while ((localStorage.getItem(key) ?? text) !== text) key += " (from the file)";
    else text = merged(localStorage.getItem(key) ?? "null", text);
    localStorage.setItem(key, text);
    // Only other tabs are told by the browser.
    dispatchEvent(new StorageEvent("storage", { key }));
  }
  return entries.filter(([name]) => name.startsWith(SAVED)).length;
}
