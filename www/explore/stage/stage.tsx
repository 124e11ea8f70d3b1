/** The picture at the centre of Explore. */

import { computed, type ReadonlySignal, useSignal, useSignalEffect } from "@preact/signals";
import { useRef } from "preact/hooks";
import {
  axes,
  axisName,
  type Bounds,
  chosenBounds,
  isExplaining,
  selectedAgent,
  showsSurface,
} from "../../state/screen.ts";
import { theme } from "../../state/theme.ts";
import { gesture, work } from "../../state/work.ts";
import type { Point } from "../../ui/canvas.ts";
import { formatNumber } from "../../ui/format.ts";
import { IconButton } from "../../ui/icon.tsx";
import { lazy, withFullEngine } from "../../ui/lazy.tsx";
import { engine, frame, heatmap, heatmapWish, run, scene, timeline } from "../run.ts";
import { drawMoment, keyOf } from "./agents.ts";
import type { Camera } from "./camera.ts";
import { Caption, Legend, Status } from "./captions.tsx";
import { useCamera } from "./framing.ts";
import { useGestures } from "./gestures.ts";
import { activity, places } from "./halves.ts";
import { useLayer } from "./layer.ts";
import { Handles, Landmarks } from "./marks.tsx";
import { toggleExplanation, toggleSurface } from "./modes.ts";
import { Outlines } from "./outlines.tsx";
import { drawAxes, drawTerrain } from "./terrain.ts";
import { drawWholeTrails } from "./trails.ts";

/** The side of a heatmap's cell, in CSS pixels. */
const CELL = 2.5;

/** As text, so that the terrain is not drawn again after every edit. */
const axisNames = computed(() => axes.value.map(axisName).join(" "));

const hasFuture = computed(() => timeline.round.value < timeline.last.value);

/** Changes whenever the objective shown does. */
const objectiveKey = computed(() => {
  if (!run.value || !scene.value) return undefined;
  const { problem, seed, events, constraints } = run.value.source;
  const { round, optima } = scene.value;
  const changes = events.filter(
    (event) => event.round <= round && ["leave", "join", "objective"].includes(event.kind),
  );
  return JSON.stringify([
    problem,
    seed,
    changes,
    optima.length,
    axes.value,
    work.value.dimension > 2 && constraints,
  ]);
});

const moment = computed(
  () =>
    run.value &&
    frame.value &&
    places.value && {
      run: run.value,
      scene: scene.value,
      round: frame.value.round,
      places: places.value,
      strengths: [],
    },
);

const explaining = () => withFullEngine(import("./explain.tsx"));
const Arrows = lazy(async () => (await explaining()).Arrows);
const Explanation = lazy(async () => (await explaining()).Explanation);
const SurfacePlot = lazy(async () => (await import("./surface-plot.tsx")).SurfacePlot);

export function Stage() {
  const surface = useRef<HTMLDivElement>(null);
  const camera = useCamera(surface);
  const hovered = useSignal<Point | undefined>(undefined);
  const gestures = useGestures(camera, hovered);

  useSignalEffect(() => {
    const { bounds, size } = camera.value;
    if (!objectiveKey.value || size.width === 0) return;
    const patch = {
      window: bounds,
      columns: Math.ceil(size.width / CELL),
      rows: Math.ceil(size.height / CELL),
    };
    const [agent, palette] = [selectedAgent.value, theme.value.terrain];
    const key = `${objectiveKey.value} ${agent} ${JSON.stringify(patch)} ${palette}`;
    heatmapWish.value = { key, round: scene.peek()?.round ?? 0, agent, patch, palette };
  });
  const terrain = useLayer(camera, (context, camera) => {
    if (!heatmap.value) return;
    drawTerrain(context, heatmap.value, camera);
    drawAxes(context, camera, axisNames.value.split(" "));
  });
  const future = useLayer(
    camera,
    (context, camera) =>
      hasFuture.value && run.value && drawWholeTrails(context, { run: run.value, strengths: [] }, camera),
  );
  const present = useLayer(
    camera,
    (context, camera) => moment.value && drawMoment(context, moment.value, camera),
    () => keyOf(run.value),
  );
  const look = (bounds: Bounds | undefined) => {
    chosenBounds.value = bounds;
  };
  return (
    <section class="stage" aria-label="Picture">
      <Caption />
      <div class="viewport">
        <div
          ref={surface}
          class={heatmap.value?.hasGaps ? "surface hatched" : "surface"}
          role="application"
          aria-label="Heatmap of the objective, with each method's trails. Arrow keys pan."
          // biome-ignore lint/a11y/noNoninteractiveTabindex: the arrow keys pan it
          tabIndex={0}
          inert={showsSurface.value}
          {...gestures}
        >
          <canvas ref={terrain} />
          <canvas ref={future} />
          <canvas ref={present} />
          <Outlines camera={camera.value} />
          <Landmarks camera={camera.value} scene={scene.value} />
          {isExplaining.value ? <Arrows camera={camera.value} /> : <Handles camera={camera.value} />}
          <Probe camera={camera.value} pixel={hovered} />
        </div>
        {showsSurface.value && <SurfacePlot camera={camera} />}
        <div class="stage-tools">
          <button type="button" aria-pressed={isExplaining.value} onClick={toggleExplanation}>
            Explain this round
          </button>
          <button type="button" aria-pressed={showsSurface.value} onClick={toggleSurface}>
            3-D
          </button>
        </div>
        <div class="zoom">
          <IconButton icon="plus" label="Zoom in" onClick={() => look(camera.value.zoomed(1.5))} />
          <IconButton icon="minus" label="Zoom out" onClick={() => look(camera.value.zoomed(1 / 1.5))} />
          <IconButton
            icon="frame"
            label="Fit to view"
            disabled={!chosenBounds.value}
            onClick={() => look(undefined)}
          />
        </div>
        {activity.value && <p class="activity">{activity.value}</p>}
        <Status />
      </div>
      {isExplaining.value ? <Explanation /> : <Legend />}
    </section>
  );
}

/** The coordinates and the objective's value under the pointer. */
function Probe({ camera, pixel }: { camera: Camera; pixel: ReadonlySignal<Point | undefined> }) {
  const answer = useSignal<{ place: Point; value: number } | undefined>(undefined);
  const latest = useRef(camera);
  latest.current = camera;
  useSignalEffect(() => {
    if (!pixel.value || !scene.value) return;
    const [place, round, agent] = [
      latest.current.toRoundedPlane(pixel.value),
      scene.value.round,
      selectedAgent.value,
    ];
    const request = requestAnimationFrame(async () => {
      const value = await engine.ask((service) => service.value(round, agent, ...place));
      answer.value = value === undefined ? undefined : { place, value };
    });
    return () => cancelAnimationFrame(request);
  });
  if (!pixel.value || !answer.value || gesture.value) return null;
  const [across, down] = pixel.value;
  const { place, value } = answer.value;
  const shift = `translate(${across > camera.size.width / 2 ? "calc(-100% - 12px)" : "12px"}, ${down > 40 ? "-32px" : "16px"})`;
  return (
    <div class="tooltip" role="tooltip" style={{ left: `${across}px`, top: `${down}px`, transform: shift }}>
      <b>{formatNumber(value, 5)}</b> at ({formatNumber(place[0], 12)}, {formatNumber(place[1], 12)})
    </div>
  );
}
