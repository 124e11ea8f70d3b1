/** Finds what came from users' files, wherever in their work it lies. */

import { signal } from "@preact/signals";

/** A `data` or `power-grid` problem, or a study. In a link without data, `table` and `case` are missing. */
export interface Holder {
  kind?: "data" | "power-grid";
  table?: string | { rows: unknown[] };
  case?: string;
  label?: string;
  group?: string;
  /** Stands in for a table that was left out. */
  features?: string[];
}

export function holdersIn(value: unknown): Holder[] {
  if (typeof value !== "object" || !value) return [];
  const inner = Object.entries(value).flatMap(([name, part]) => (name === "table" ? [] : holdersIn(part)));
  const { kind, table } = value as Holder;
  // A study has no kind, and a rule can have a parameter of any name.
  return kind === "data" || kind === "power-grid" || (table && !kind) ? [value, ...inner] : inner;
}

export const holdsData = (value: unknown) => holdersIn(value).length > 0;

export const WITHOUT_DATA = "#nodata1=";

/** A link that waits for the user to supply its data. */
export const linkWithoutData = signal<string | undefined>(undefined);
