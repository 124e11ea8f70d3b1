/** What a lesson consists of. Its answers are not stored: the engine works them out each time. */

import type { Control, RunReport, Settings } from "../generated/types.ts";

export interface Lesson {
  title: string;
  /** Paragraphs, in which **this** is bold and $this$ is TeX. */
  text: string[];
  /** A scenario without its version. Predictions and challenges replace some of its fields. */
  scenario: object;
  /** What to call the first method, if its own name would mislead. */
  name?: string;
  prediction: {
    question: string;
    options: string[];
    change: object;
    /** Which option came true, from the runs after the change and those before it. */
    outcome: (after: RunReport[], before: RunReport[]) => number;
    why: string;
  };
  challenge: {
    task: string;
    /** Each control, with the value that it starts at. */
    controls: [Control, number | string][];
    change: (values: Settings) => object;
    /** What is still missing, or nothing once the challenge is met. */
    shortfall: (run: RunReport) => string | undefined;
    moral: string;
  };
}

const PLAIN = { help: "", only_with: null, rare: false, fixed: false };

export function slider(
  name: string,
  symbol: string,
  label: string,
  [low, high]: [number, number],
  scale?: "whole" | "logarithmic",
): Control {
  const domain = { min: low, max: high, slider: { low, high, logarithmic: scale === "logarithmic" } };
  return {
    ...PLAIN,
    name,
    symbol,
    label,
    domain: scale === "whole" ? { kind: "count", ...domain } : { kind: "number", ...domain },
  };
}

export function choice(name: string, label: string, options: string[]): Control {
  return { ...PLAIN, name, symbol: "", label, domain: { kind: "choice", options } };
}

/** A run that has to stay within the tolerance for 200 rounds is counted 199 rounds later than it arrived. */
export const STAYING = { hold: 200 };

/** What keeps a run from having converged by a round. */
export function lateness(
  { status, verdict, rounds, settled }: RunReport,
  limit = Infinity,
  hold = 1,
): string | undefined {
  if (status !== "converged" || settled === null) return `It ${status === "biased" ? "is " : ""}${verdict}.`;
  const arrival = rounds - hold + 1;
  return arrival > limit
    ? `It ${hold > 1 ? "stays from round" : "gets there in round"} ${arrival}.`
    : undefined;
}

export const roundsOf = (runs: RunReport[], method = 0) => runs[method]?.rounds ?? 0;

/** 0 if the first run converges, 1 if it diverges, and 2 otherwise. */
export const fateOf = ([run]: RunReport[]) =>
  run?.status === "converged" ? 0 : run?.status === "diverged" ? 1 : 2;
