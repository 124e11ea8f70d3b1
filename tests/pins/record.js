/**
 * Records what a release's command prints for each case: `node tests/pins/record.js PATH-TO-FRODO FILE…`.
 * The command must be built from a released commit, never from the code that the pins are to test.
 */

import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { FILES } from "./cases.js";

const [program, ...wanted] = process.argv.slice(2);
const frodo = (words, input) =>
  JSON.parse(execFileSync(program, words, { input: JSON.stringify(input), maxBuffer: 1e9 }));

/** A release may reword these. */
const WORDS = ["notes", "warnings", "explanation"];
/** Of each point. A neural network has a million. */
const COORDINATES = 4;

function shortened(name, value) {
  if (WORDS.includes(name)) return undefined;
  if (name === "optimum") return value?.slice(0, COORDINATES) ?? null;
  if (name === "states") return value.map((row) => row.slice(0, COORDINATES));
  return typeof value === "number" && !Number.isInteger(value) ? Number(value.toPrecision(12)) : value;
}

function line([name, input]) {
  const pin = (fields, report) => ({
    name,
    ...fields,
    report: JSON.parse(JSON.stringify(report, shortened)),
  });
  if (input.problem) return pin({ scenario: input }, frodo(["run", "-", "--json"], input));
  const words = typeof input === "string" ? [input, "--samples", "1"] : ["-"];
  const { study, trials } = frodo(["study", ...words, "--json"], input);
  return pin({ study: typeof input === "string" ? study : input }, { trials });
}

const schema = frodo(["schema"]);
for (const file of wanted) {
  const lines = [...FILES[file](schema)].map((one) => `${JSON.stringify(line(one))}\n`);
  writeFileSync(new URL(`${file}.jsonl`, import.meta.url), lines.join(""));
}
