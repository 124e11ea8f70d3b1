import { Table } from "../../generated/frodo.js";

/** A user's file, with what they have said of its format. */
export interface TableFile {
  file: File;
  header?: boolean;
  hasDecimalCommas?: boolean;
  delimiter?: string;
  /** Of a workbook, from 1. */
  sheet?: number;
  /** For a file that is not Unicode. */
  encoding: string;
}

/** What `use` makes of a table, and notes on how that was read. */
export async function readTable<T>(
  { file, header, hasDecimalCommas, delimiter, sheet, encoding }: TableFile,
  use: (table: Table) => T,
): Promise<{ result: T; notes: string[] }> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const notes: string[] = [];
  const decode = (legacy: Uint8Array) => {
    notes.push(`It is not Unicode, and is read as ${encoding}.`);
    return new TextDecoder(encoding).decode(legacy);
  };
  const table = new Table(bytes, { decode }, header, hasDecimalCommas, delimiter?.charCodeAt(0), sheet);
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
