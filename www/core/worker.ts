/** Everything that can take longer than a frame. */

import { expose } from "comlink";
import load, {
  certify,
  conditioning,
  forecast,
  phases,
  recordController,
  stableRanges,
  thumbnail,
} from "../generated/frodo.js";
import { explore } from "./services/explore.ts";
import { studies } from "./services/studies.ts";

const service = {
  async load(module: WebAssembly.Module) {
    await load({ module_or_path: module });
  },
  ...explore,
  ...studies,
  thumbnail,
  recordController,
  forecast,
  stableRanges,
  phases,
  certify,
  conditioning,
};

export type Service = typeof service;

expose(service);
