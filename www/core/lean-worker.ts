/** The part of the worker that Explore needs, on the lean module. */

import { expose } from "comlink";
import load, { advice, Explorer, stableRanges, thumbnail } from "../generated/lean.js";
import { explore } from "./services/explore.ts";
import { wholeRuns } from "./services/whole.ts";

expose({
  async load(module: WebAssembly.Module) {
    await load({ module_or_path: module });
  },
  ...explore({ Explorer, thumbnail, stableRanges, advice }),
  ...wholeRuns({ Explorer }),
});
