/** Runs Ruff on the benchmarks' Python, which takes no Python to do. */

import { readdirSync, readFileSync } from "node:fs";
import { PositionEncoding, Workspace } from "@astral-sh/ruff-wasm-nodejs";

const ruff = new Workspace(
  { "line-length": 120, lint: { select: ["E", "F", "B"], ignore: ["B905"] } },
  PositionEncoding.Utf16,
);
for (const name of readdirSync("bench/peers").filter((name) => name.endsWith(".py"))) {
  for (const { start_location, message } of ruff.check(readFileSync(`bench/peers/${name}`, "utf8"))) {
    console.error(`bench/peers/${name}:${start_location.row}: ${message}`);
    process.exitCode = 1;
  }
}
