/** Everything that can take longer than a frame. */

import { expose } from "comlink";
import load, {
  advice,
  certify,
  conditioning,
  Explorer,
  forecast,
  phases,
  recordController,
  runAsCsv,
  stableRanges,
  thumbnail,
} from "../generated/frodo.js";
import { explore, running } from "./services/explore.ts";
import { lessons } from "./services/lessons.ts";
import { studies } from "./services/studies.ts";
import { tables } from "./services/tables.ts";
import { training } from "./services/training.ts";

const service = {
  async load(module: WebAssembly.Module) {
    await load({ module_or_path: module });
  },
  ...explore({ Explorer, thumbnail, stableRanges, advice }),
  runAsCsv: () => runAsCsv(running()),
  ...lessons,
  ...studies,
  ...tables,
  ...training,
  recordController,
  forecast,
  phases,
  certify,
  conditioning,
};

export type Service = typeof service;

expose(service);
