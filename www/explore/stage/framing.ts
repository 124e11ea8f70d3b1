/** Which part of the plane Explore shows. */

import { computed, type ReadonlySignal, useComputed } from "@preact/signals";
import { useRef } from "preact/hooks";
import type { Whole } from "../../core/services/whole.ts";
import type { Scene } from "../../generated/types.ts";
import { type Bounds, chosenBounds, inPlane, isExplaining } from "../../state/screen.ts";
import { gesture, work } from "../../state/work.ts";
import { type Point, useSize } from "../../ui/canvas.ts";
import { presetOf } from "../edits/methods.ts";
import { pinnedRun } from "../pin.ts";
import { frame, type Recorded, run, scene } from "../run.ts";
import { Camera, framing } from "./camera.ts";

/** The starts, the minima, and wherever a run comes to rest. */
function placesWorthSeeing(
  { overview, traces, progress }: Recorded,
  scene: Scene | undefined,
  project: typeof inPlane,
): number[][] {
  const ends = traces.flatMap(({ trails }, index) => {
    const isAtRest = ["biased", "stationary", "converged"].includes(progress.outcomes[index]?.status ?? "");
    return isAtRest
      ? overview.traced.map((_, column) => [...trails.subarray(trails.length - 2 * column - 2).slice(0, 2)])
      : [];
  });
  const { optima = [], own_minima = [] } = scene ?? {};
  const own = presetOf(overview.scenario) ? [] : own_minima.filter((place) => place !== null);
  return [...overview.starts.map(project), ...ends, ...optima.slice(0, 1), ...own];
}

/** A frame for a run that was computed whole, in its first two coordinates. */
export function boundsOf(run: Whole): Bounds {
  const project = ([x = 0, y = 0]: number[]): Point => [x, y];
  return framing(
    run.scenes.flatMap((scene) => placesWorthSeeing(run, scene, project)),
    presetOf(run.overview.scenario)?.window,
  );
}

const naturalBounds = computed((): Bounds => {
  const places = run.value ? placesWorthSeeing(run.value, scene.value, inPlane) : [];
  if (pinnedRun.value) places.push(...placesWorthSeeing(pinnedRun.value, pinnedRun.value.scenes[0], inPlane));
  return framing(places, presetOf(run.value?.source ?? work.value.scenario)?.window);
});

/** A view in which an explanation's arrows are large, however small the moves. */
const closeUp = computed((): Bounds | undefined => {
  const ends = (isExplaining.value && frame.value?.moves?.flatMap(({ from, to }) => [from, to])) || [];
  const [xs, ys] = [ends.map(([x]) => x), ends.map(([, y]) => y)];
  const [left, bottom, right, top] = [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
  const margin = 0.35 * Math.max(right - left, top - bottom);
  return margin > 0 && margin < 1e80
    ? [left - margin, bottom - margin, right + margin, top + margin]
    : undefined;
});

export function useCamera(surface: { current: HTMLElement | null }): ReadonlySignal<Camera> {
  const size = useSize(surface);
  // As text, so that an equal frame does not count as a new one. It holds still during a drag.
  const held = useRef("");
  const bounds = useComputed(() => {
    if (chosenBounds.value) return JSON.stringify(chosenBounds.value);
    if (!gesture.value || !held.current) held.current = JSON.stringify(closeUp.value ?? naturalBounds.value);
    return held.current;
  });
  return useComputed(() => new Camera(JSON.parse(bounds.value), size.value));
}
