import { Table, unicode } from "../../generated/frodo.js";

/** A user's file, with what they have said of its format. */
export interface TableFile {
  file: File;
  header?: boolean;
  hasDecimalCommas?: boolean;
  /** For a file that is not Unicode. */
  encoding: string;
}

/** What `use` makes of a table, and notes on how that was read. */
export async function readTable<T>(
  { file, header, hasDecimalCommas, encoding }: TableFile,
  use: (table: Table) => T,
): Promise<{ result: T; notes: string[] }> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const text = unicode(bytes);
  const table = new Table(text ?? new TextDecoder(encoding).decode(bytes), header, hasDecimalCommas);
  const notes = text === undefined ? [`It is not Unicode, and is read as ${encoding}.`] : [];
  try {
    return { result: use(table), notes: [...notes, ...table.notes()] };
  } finally {
    table.free();
  }
}

export const tables = {
  previewTable: (file: TableFile) => readTable(file, (table) => table.preview()),
  selectColumns: (file: TableFile, problem: string, features: string[]) =>
    readTable(file, (table) => table.select(problem, features)),
};
