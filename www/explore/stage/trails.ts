/** Draws the agents, and where they have been or will go. */

import type { Rgba, Trace } from "../../generated/frodo.js";
import type { Frame } from "../../generated/types.ts";
import { inPlane } from "../../state/screen.ts";
import { css, faded, seriesColour, theme } from "../../state/theme.ts";
import { countUpTo } from "../../ui/chart.tsx";
import type { Pen } from "../../ui/drawings.ts";
import { methodTitles } from "../edits/methods.ts";
import type { Recorded } from "../run.ts";
import type { Camera } from "./camera.ts";

/** A trail moves on once it has gone this many pixels, which spares most of a long run's points. */
const SMALLEST_MOVE = 0.7;

function strokeTrails(
  path: Pen,
  { overview }: Recorded,
  trace: Trace,
  samples: number,
  camera: Camera,
  places?: number[][],
): void {
  path.beginPath();
  const { trails } = trace;
  const stride = 2 * overview.traced.length;
  overview.traced.forEach((agent, column) => {
    let last = camera.toScreen(...inPlane(overview.starts[agent] ?? []));
    let isDrawing = false;
    const extend = (x: number, y: number, draws: boolean) => {
      const next = camera.toScreen(x, y);
      if (Math.abs(next[0] - last[0]) + Math.abs(next[1] - last[1]) < SMALLEST_MOVE) return;
      const isVisible = draws && !Number.isNaN(next[0] + next[1] + last[0] + last[1]);
      if (isVisible && !isDrawing) path.moveTo(...last);
      if (isVisible) path.lineTo(...next);
      isDrawing = isVisible;
      last = next;
    };
    let wasTwin = false;
    for (let at = 2 * column; at < samples * stride; at += stride) {
      const [x = 0, y = 0] = [trails[at], trails[at + 1]];
      // Agents that agree share one trail, which need be drawn only once.
      const isTwin = column > 0 && x === trails[at - 2] && y === trails[at - 1];
      extend(x, y, !(isTwin && wasTwin));
      wasTwin = isTwin;
    }
    const [x = Number.NaN, y = Number.NaN] = places?.[agent] ?? [];
    extend(x, y, !wasTwin);
  });
  path.stroke();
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
    context.strokeStyle = css(faded(seriesColour(index), 0.45));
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
    context.strokeStyle = css(faded(seriesColour(index), isCrowded ? 0.6 : 0.95));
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
    context.fillStyle = css(seriesColour(index));
    context.fill();
  });
}

export function keyOf(run: Recorded | undefined): [string, Rgba][] {
  return methodTitles(run?.overview.scenario.methods ?? []).map((title, index) => [
    title,
    seriesColour(index),
  ]);
}
