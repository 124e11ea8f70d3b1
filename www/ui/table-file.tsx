/** Choosing a file with a table, and the options for what cannot be detected in it. */

import type { ComponentChildren } from "preact";
import type { TableFile } from "../core/services/tables.ts";
import { NumberField, Row, Select } from "./fields.tsx";

const HEADERS = { auto: "Find out", yes: "Names the columns", no: "Is data" };
const MARKS = { auto: "Find out", no: "Point: 1,234.5", yes: "Comma: 1.234,5" };
const SEPARATORS = { auto: "Find out", ",": "Commas", ";": "Semicolons", "\t": "Tabs", "|": "Bars", " ": "Spaces" };
const CODE_PAGES = {
  "windows-1252": "Western European",
  "windows-1250": "Central European",
  "windows-1251": "Cyrillic",
  "windows-1253": "Greek",
  "windows-1254": "Turkish",
  macintosh: "Mac Roman",
  shift_jis: "Japanese",
  gbk: "Chinese",
  "euc-kr": "Korean",
};

export function tableFile(file: File): TableFile {
  return { file, encoding: "windows-1252" };
}

interface FileButtonProps {
  /** Tables take none, since LIBSVM files have no extension. */
  accept?: string;
  onFile: (file: File) => void;
  children: ComponentChildren;
}

export function FileButton({ accept, onFile, children }: FileButtonProps) {
  return (
    <label class="file-button">
      {children}
      <input
        type="file"
        accept={accept}
        onChange={({ currentTarget }) => {
          const file = currentTarget.files?.[0];
          // Emptied, so that the same file can be chosen again once it is fixed.
          currentTarget.value = "";
          if (file) onFile(file);
        }}
      />
    </label>
  );
}

export function TableOptions({ value, onChange }: { value: TableFile; onChange: (next: TableFile) => void }) {
  const answer = (given?: boolean) => (given === undefined ? "auto" : given ? "yes" : "no");
  const meaning = (choice: string) => (choice === "auto" ? undefined : choice === "yes");
  return (
    <>
      <Row label="First row">
        <Select
          label="First row"
          value={answer(value.header)}
          options={HEADERS}
          onChange={(choice) => onChange({ ...value, header: meaning(choice) })}
        />
      </Row>
      {/\.xlsx(\.gz)?$/i.test(value.file.name) ? (
        <Row label="Sheet">
          <NumberField label="Sheet" value={value.sheet ?? 1} onChange={(sheet) => onChange({ ...value, sheet })} />
        </Row>
      ) : (
        <Row label="Separator">
          <Select<string>
            label="Separator"
            value={value.delimiter ?? "auto"}
            options={SEPARATORS}
            onChange={(choice) => onChange({ ...value, delimiter: choice === "auto" ? undefined : choice })}
          />
        </Row>
      )}
      <Row label="Decimal mark">
        <Select
          label="Decimal mark"
          value={answer(value.hasDecimalCommas)}
          options={MARKS}
          onChange={(choice) => onChange({ ...value, hasDecimalCommas: meaning(choice) })}
        />
      </Row>
      <Row label="If not Unicode" help="The code page of a file that is neither UTF-8 nor UTF-16.">
        <Select<string>
          label="Code page"
          value={value.encoding}
          options={CODE_PAGES}
          onChange={(encoding) => onChange({ ...value, encoding })}
        />
      </Row>
    </>
  );
}
