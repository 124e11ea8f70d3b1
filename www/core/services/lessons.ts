/** Small scenarios, run to their end in one call. */

import { Explorer, type Patch, type Trace } from "../../generated/frodo.js";
import type { Overview, Picture, Progress, Report, Scene } from "../../generated/types.ts";

export interface Whole {
  json: string;
  overview: Overview;
  progress: Progress;
  traces: Trace[];
  scene: Scene;
  report: Report;
  hasHub: boolean;
  /** Of a workload, at ever wider steps. */
  pictures: [round: number, picture: Picture | null][];
}

function using<T>(json: string, use: (explorer: Explorer) => T): T {
  const explorer = new Explorer(json, 0, 1);
  try {
    return use(explorer);
  } finally {
    explorer.free();
  }
}

function whole(json: string, explorer: Explorer): Whole {
  while (!explorer.advance());
  const frameAt = (round: number) => {
    let frame = null;
    while (!frame) frame = explorer.frame(round, 0, 0, false, false);
    return frame;
  };
  const [overview, report, pictures] = [explorer.overview(), explorer.report(), [] as Whole["pictures"]];
  for (
    let round = 0;
    overview.backdrop && round <= (report.runs[0]?.rounds ?? 0);
    round += 1 + (round >> 3)
  ) {
    pictures.push([round, frameAt(round).picture]);
  }
  const hasHub = frameAt(0).traffic?.has_hub ?? false;
  return {
    json,
    overview,
    report,
    pictures,
    hasHub,
    progress: explorer.progress(),
    traces: explorer.traces(),
    scene: explorer.scene(0),
  };
}

export const lessons = {
  runWhole: (json: string) => using(json, (explorer) => whole(json, explorer)),
  terrainOf: (json: string, patch: Patch, palette: Uint8Array) =>
    using(json, (explorer) => explorer.heatmap(0, undefined, patch, palette)),
};
