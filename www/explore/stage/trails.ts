/** Draws the agents, and where they have been or will go. */

import type { Rgba, Trace } from "../../generated/frodo.js";
import type { Frame } from "../../generated/types.ts";
import { methodColour } from "../../state/palette.ts";
import { inPlane } from "../../state/screen.ts";
import { css, faded, theme } from "../../state/theme.ts";
import type { Point } from "../../ui/canvas.ts";
import { countUpTo } from "../../ui/chart.tsx";
import type { Pen } from "../../ui/drawings.ts";
import { methodTitles } from "../edits/methods.ts";
import type { Recorded } from "../run.ts";
import type { Camera } from "./camera.ts";

/** A trail moves on once it has gone this many pixels, which spares most of a long run's points. */
const SMALLEST_MOVE = 0.7;

/** A corner of a trail on the screen, with the sample that reaches it, and whether a line leads there. */
type Corner = [sample: number, pixel: Point, isJoined: boolean];

function cornersOf(
  trails: Float64Array,
  column: number,
  stride: number,
  start: Point,
  camera: Camera,
): Corner[] {
  const [corners, smallest] = [
    [[-1, camera.toScreen(...start), false]] as Corner[],
    SMALLEST_MOVE * camera.unit,
  ];
  let lastX = start[0];
  let lastY = start[1];
  let wasTwin = false;
  for (let at = 2 * column; at < trails.length; at += stride) {
    const x = trails[at] as number;
    const y = trails[at + 1] as number;
    // Agents that agree share one trail, which need be drawn only once.
    const isTwin = column > 0 && x === trails[at - 2] && y === trails[at - 1];
    if (!(Math.abs(x - lastX) + Math.abs(y - lastY) < smallest)) {
      const isJoined = !(isTwin && wasTwin) && Number.isFinite(x + y + lastX + lastY);
      corners.push([Math.floor(at / stride), camera.toScreen(x, y), isJoined]);
      lastX = x;
      lastY = y;
    }
    wasTwin = isTwin;
  }
  return corners;
}

/** Worked out once for both layers, and for every frame of playing. */
const known = new WeakMap<Trace, { camera: Camera; lines: Corner[][] }>();

function linesOf({ overview: { traced, starts } }: Recorded, trace: Trace, camera: Camera): Corner[][] {
  let entry = known.get(trace);
  if (entry?.camera !== camera) {
    const line = (agent: number, column: number) =>
      cornersOf(trace.trails, column, 2 * traced.length, inPlane(starts[agent] ?? []), camera);
    entry = { camera, lines: traced.map(line) };
    known.set(trace, entry);
  }
  return entry.lines;
}

/** This many samples of each trail, and from there on to the agents' `places`. */
function strokeTrails(
  pen: Pen,
  run: Recorded,
  trace: Trace,
  samples: number,
  camera: Camera,
  places?: Point[],
): void {
  pen.beginPath();
  linesOf(run, trace, camera).forEach((corners, column) => {
    let [last, isDrawing]: [Point, boolean] = [[0, 0], false];
    for (const [sample, pixel, isJoined] of corners) {
      if (sample >= samples) break;
      if (isJoined && !isDrawing) pen.moveTo(last[0], last[1]);
      if (isJoined) pen.lineTo(pixel[0], pixel[1]);
      last = pixel;
      isDrawing = isJoined;
    }
    const head = places?.[run.overview.traced[column] ?? 0];
    if (head && isDrawing) pen.lineTo(...camera.toScreen(...head));
  });
  pen.stroke();
}

/** Later methods are drawn thinner, so that trails which coincide all stay visible. */
function prominence(index: number, count: number): number {
  return count === 1 ? 0.5 : 1 - index / (count - 1);
}

/** Every trail to its end, faintly. */
export function drawWholeTrails(context: Pen, run: Recorded, camera: Camera): void {
  run.traces.forEach((trace, index) => {
    const samples = countUpTo(trace.rounds, run.progress.outcomes[index]?.last_round ?? 0);
    context.lineWidth = 1.2;
    context.strokeStyle = css(faded(methodColour(run?.overview.scenario.methods ?? [], index), 0.45));
    strokeTrails(context, run, trace, samples, camera);
  });
}

/** The trails up to a frame, and the agents at their heads. */
export function drawFrame(
  context: Pen,
  run: Recorded,
  frame: Pick<Frame, "round" | "places">,
  camera: Camera,
): void {
  const count = run.traces.length;
  const isCrowded = run.overview.starts.length > 24;
  run.traces.forEach((trace, index) => {
    const round = Math.min(frame.round, run.progress.outcomes[index]?.last_round ?? 0);
    context.lineWidth = isCrowded ? 1 : 1.6 + 0.8 * prominence(index, count);
    context.strokeStyle = css(
      faded(methodColour(run?.overview.scenario.methods ?? [], index), isCrowded ? 0.6 : 0.95),
    );
    strokeTrails(context, run, trace, countUpTo(trace.rounds, round), camera, frame.places[index]);
  });
  frame.places.forEach((places, index) => {
    const radius = isCrowded ? 2.5 : 4.5 + 3 * prominence(index, count);
    context.beginPath();
    const taken = new Set<number>();
    for (const [x, y] of places) {
      const pixel = camera.toScreen(x, y);
      const cell = Math.round(pixel[0]) * 1e5 + Math.round(pixel[1]);
      if (!camera.shows(pixel) || taken.has(cell)) continue;
      taken.add(cell);
      context.moveTo(pixel[0] + radius, pixel[1]);
      context.arc(...pixel, radius, 0, 2 * Math.PI);
    }
    context.lineWidth = isCrowded ? 1 : 2.5;
    context.strokeStyle = css(theme.value.paper);
    context.stroke();
    context.fillStyle = css(methodColour(run?.overview.scenario.methods ?? [], index));
    context.fill();
  });
}

export function keyOf(run: Recorded | undefined): [string, Rgba][] {
  return methodTitles(run?.overview.scenario.methods ?? []).map((title, index) => [
    title,
    methodColour(run?.overview.scenario.methods ?? [], index),
  ]);
}
