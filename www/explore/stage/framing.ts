/** Which part of the plane Explore shows. */

import { computed, type ReadonlySignal, useComputed } from "@preact/signals";
import { useRef } from "preact/hooks";
import { type Bounds, chosenBounds, inPlane, isExplaining } from "../../state/screen.ts";
import { gesture, work } from "../../state/work.ts";
import { useSize } from "../../ui/canvas.ts";
import { presetOf } from "../edits/methods.ts";
import { frame, run, scene } from "../run.ts";
import { Camera, framing } from "./camera.ts";

/** Frames the starts, the minima, and wherever a run comes to rest. */
const naturalBounds = computed((): Bounds => {
  const { source = work.value.scenario, overview, traces = [], progress } = run.value ?? {};
  const home = presetOf(source)?.window;
  const ends = traces.flatMap(({ trails }, index) => {
    const isAtRest = ["biased", "stationary", "converged"].includes(progress?.outcomes[index]?.status ?? "");
    return isAtRest && overview
      ? overview.traced.map((_, column) => [...trails.subarray(trails.length - 2 * column - 2).slice(0, 2)])
      : [];
  });
  const { optima = [], own_minima = [] } = scene.value ?? {};
  const landmarks = home
    ? optima.slice(0, 1)
    : [...optima.slice(0, 1), ...own_minima.filter((place) => place !== null)];
  return framing([...(overview?.starts.map(inPlane) ?? []), ...ends, ...landmarks], home);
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
