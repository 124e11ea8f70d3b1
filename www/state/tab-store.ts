/**
 * The tab's own store. Each of the user's files is written once, however many steps of the undo
 * history hold it, and one that does not fit goes to the vault.
 */

const KEY = "frodo-playground";
/** In characters. The tab's store takes about five million. */
const LARGEST_INLINE = 500_000;

const FILE_FIELDS = ["table", "case"];

type Kept = string | { key: string };

/** By text, the vault's key, or nothing while it is on its way there. */
let deposited = new Map<string, string | undefined>();

function deposit(text: string, onDeposit: () => void): void {
  deposited.set(text, undefined);
  import("./vault.ts")
    .then((vault) => vault.deposit(text))
    .then((key) => {
      deposited.set(text, key);
      onDeposit();
    })
    // The browser then asks before the page is left.
    .catch(() => {});
}

/** Returns whether the browser took it. If it has to wait for the vault, `retry` is called when that is done. */
export function write(value: object, retry: () => void): boolean {
  const texts: string[] = [];
  const json = JSON.stringify(value, (name, part) => {
    if (typeof part !== "string" || !FILE_FIELDS.includes(name)) return part;
    return { file: texts.includes(part) ? texts.indexOf(part) : texts.push(part) - 1 };
  });
  deposited = new Map([...deposited].filter(([text]) => texts.includes(text)));
  const files = texts.map((text): Kept | undefined => {
    if (text.length <= LARGEST_INLINE) return text;
    if (!deposited.has(text)) deposit(text, retry);
    const key = deposited.get(text);
    return key === undefined ? undefined : { key };
  });
  if (files.includes(undefined)) return false;
  try {
    sessionStorage.setItem(KEY, `{"files":${JSON.stringify(files)},${json.slice(1)}`);
    return true;
  } catch {
    return false;
  }
}

/** Throws if there is nothing. */
export async function read<T>(): Promise<T> {
  const json = sessionStorage.getItem(KEY) ?? "";
  const { files = [] }: { files?: Kept[] } = JSON.parse(json);
  const texts = await Promise.all(
    files.map(async (file) =>
      typeof file === "string" ? file : (await import("./vault.ts")).withdraw(file.key),
    ),
  );
  return JSON.parse(json, (name, part) =>
    FILE_FIELDS.includes(name) && typeof part?.file === "number" ? texts[part.file] : part,
  );
}
