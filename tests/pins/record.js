/**
 * Records what a release's command prints for each case: `node tests/pins/record.js PATH-TO-FRODO FOLDER FILE…`,
 * from the top of the checkout. FOLDER holds that release's `cases.js`, and gets each FILE of pins.
 * The command must be built from a released commit, never from the code that the pins are to test.
 */

import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";

const [program, folder, ...wanted] = process.argv.slice(2);
const { FILES } = await import(pathToFileURL(resolve(folder, "cases.js")));
const printed = (words, input) =>
  execFileSync(program, words, {
    input: JSON.stringify(input),
    maxBuffer: 1e9,
    encoding: "utf8",
    stdio: "pipe",
  });
const frodo = (words, input) => JSON.parse(printed(words, input));

/** A release may reword these, and may prove the same rate with other matrices. */
const UNPINNED = ["notes", "warnings", "explanation", "findings", "proof"];
/** Of each point. A neural network has a million. */
const COORDINATES = 4;

function shortened(name, value) {
  if (UNPINNED.includes(name)) return undefined;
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
  if (input.words) {
    const text = printed(input.words, input.input);
    return text.startsWith("{") ? pin(input, JSON.parse(text)) : { name, ...input, text };
  }
  if (input.problem) return pin({ scenario: input }, frodo(["run", "-", "--json"], input));
  const words = typeof input === "string" ? [input, "--samples", "1"] : ["-"];
  const { study, trials } = frodo(["study", ...words, "--json"], input);
  return pin({ study: typeof input === "string" ? study : input }, { trials });
}

const schema = frodo(["schema"]);
for (const file of wanted) {
  const lines = [...FILES[file](schema)].map((one) => `${JSON.stringify(line(one))}\n`);
  writeFileSync(resolve(folder, `${file}.jsonl`), lines.join(""));
}
