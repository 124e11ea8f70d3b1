/** A study. Each of the pool's workers runs trials of it, and one more gathers them. */

import { contenders, readResults, studyAround, studyWithTable, Tally, tune } from "../../generated/frodo.js";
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
  /** Saved results: their study, and by its number from 0 each trial as `runTrials` gives it. */
  readResults(json: string) {
    const { study, trials } = readResults(json);
    return {
      study: JSON.stringify(study),
      trials: new Map(trials.map((one) => [one.trial - 1, JSON.stringify(one)])),
    };
  },
  studyWithTable: (json: string, file: TableFile) => readTable(file, (table) => studyWithTable(json, table)),
  studyAround,
  tune,
  contenders,
};
