import { legacyDecoder } from "./decoding.ts";
import { fullCore, upgrade } from "./module.ts";

/** The text of a user's file, which may be gzipped or in UTF-16. `notes` is told if its code page is a guess. */
export async function textOf(file: File, notes: string[] = []): Promise<string> {
  await upgrade();
  const bytes = new Uint8Array(await file.arrayBuffer());
  return fullCore((wasm) => wasm.readText(bytes, legacyDecoder(notes))).replace(/^\ufeff/, "");
}
