/** A study. Each of the pool's workers runs trials of it, and one more gathers them. */

import { studyAround, studyWithTable, Tally, tune } from "../../generated/frodo.js";
import { readTable, type TableFile } from "./tables.ts";

let tally: Tally | undefined;

function current(): Tally {
  if (!tally) throw new Error("no study is open");
  return tally;
}

export const studies = {
  openStudy(json: string) {
    tally?.free();
    tally = undefined;
    tally = new Tally(json);
  },
  runTrials: (trials: number[]) => trials.map((trial) => current().run(trial)),
  addTrials(trials: string[]) {
    for (const trial of trials) current().add(trial);
  },
  summary: (score: string) => current().summary(score),
  tests: (score: string, baseline: number | undefined) => current().tests(score, baseline),
  scenarioOf: (trial: number) => current().scenarioOf(trial),
  results: (format: "csv" | "json") => current()[format](),
  studyWithTable: (json: string, file: TableFile) => readTable(file, (table) => studyWithTable(json, table)),
  studyAround,
  tune,
};
