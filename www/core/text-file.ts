import { fullCore, upgrade } from "./module.ts";

/** The text of a user's file, which may be gzipped, in UTF-16 or in the Western European code page. */
export async function textOf(file: File): Promise<string> {
  await upgrade();
  const bytes = new Uint8Array(await file.arrayBuffer());
  return fullCore((wasm) => wasm.readText(bytes, new TextDecoder("windows-1252"))).replace(/^\ufeff/, "");
}
