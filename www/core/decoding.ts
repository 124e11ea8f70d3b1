/** The decoder for a file that is not Unicode. If it is used, it says so in `notes`. */
export function legacyDecoder(notes: string[], encoding = "windows-1252") {
  return {
    decode(bytes: Uint8Array): string {
      notes.push(`It is not Unicode, and is read as ${encoding}.`);
      return new TextDecoder(encoding).decode(bytes);
    },
  };
}
