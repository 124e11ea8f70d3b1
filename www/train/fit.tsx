/** Each agent's rows, and its decision boundary or curve. */

import { useMemo } from "preact/hooks";
import type { Placement } from "../generated/frodo.js";
import type { FitBackdrop, FitPicture } from "../generated/types.ts";
import { seriesColour } from "../state/palette.ts";
import { selectedAgent } from "../state/screen.ts";
import { css, faded, theme } from "../state/theme.ts";
import { AxisNames } from "../ui/axis-names.tsx";
import { Swatch } from "../ui/chart.tsx";
import { formatCount, formatNumber, formatPercent } from "../ui/format.ts";
import { keyEntry, Plot, seriesOf, shareOf } from "../ui/plot.tsx";
import { AgentStrip } from "./agents.tsx";
import { WorkloadLegend } from "./legend.tsx";

function pathOf({ x, y, width, height }: Placement, ends: number[]): string {
  const bounded = (share: number) => Math.max(-50, Math.min(50, share || 0));
  const part = (value: number, index: number) =>
    index % 2
      ? ` ${((1 - bounded(shareOf(y, value))) * height).toFixed(1)}`
      : `${index % 4 ? "L" : "M"}${(shareOf(x, value) * width).toFixed(1)}`;
  return ends.map(part).join("");
}

interface FitProps {
  backdrop: FitBackdrop;
  picture?: FitPicture;
}

export function FitPlot({ backdrop, picture }: FitProps) {
  const {
    names,
    window: [left, bottom, right, top],
    classes,
    points,
    central,
  } = backdrop;
  const selected = selectedAgent.value;
  const strength = (agent: number) => (selected === undefined || selected === agent ? 1 : 0.16);
  const series = useMemo(() => {
    const groups = Map.groupBy(points, ([, isPositive, agent]) => 2 * agent + Number(isPositive || !classes));
    const agents = [...new Set(points.map(([, , agent]) => agent))].sort((a, b) => a - b).slice(0, 20);
    const names = agents.map((agent) => keyEntry(`Agent ${agent + 1}`, seriesColour(agent), "points"));
    const rows = [...groups].map(([key, own]) =>
      seriesOf(
        own.map(([place]) => place),
        faded(seriesColour(key >> 1), (points.length > 400 ? 0.6 : 0.95) * strength(key >> 1)),
        key % 2 ? "points" : "rings",
      ),
    );
    return [...rows, ...names];
  }, [backdrop, selected, theme.value]);
  return (
    <AxisNames isViewport across={names[0]} up={names[1]}>
      <Plot
        label={`The rows by ${names.join(" and ")}, with each agent's ${classes ? "decision boundary" : "curve"}`}
        titles={[names[0], names[1]]}
        x={{ range: [left, right] }}
        y={{ range: [bottom, top] }}
        series={series}
      >
        {(place) => (
          <svg
            class="overlay"
            aria-hidden="true"
            style={{ left: `${place.left}px`, top: `${place.top}px` }}
            width={place.width}
            height={place.height}
          >
            <path class="central" d={pathOf(place, central)} />
            {picture?.lines.map(([agent, ends]) => (
              <path
                key={agent}
                class="belief"
                stroke={css(faded(seriesColour(agent), strength(agent)))}
                d={pathOf(place, ends)}
              />
            ))}
          </svg>
        )}
      </Plot>
    </AxisNames>
  );
}

export function FitFigure({ backdrop, picture }: FitProps) {
  const { classes, points, counts, rows, held_out, is_slice } = backdrop;
  const describe = (agent: number) => {
    const [negative = 0, positive = 0] = counts[agent] ?? [];
    return `Agent ${agent + 1}: ${classes ? `${positive} × ${classes[1]}, ${negative} × ${classes[0]}` : formatCount(negative + positive, "row")}`;
  };
  return (
    <>
      <FitPlot backdrop={backdrop} picture={picture} />
      <AgentStrip count={counts.length} describe={describe}>
        {(agent) => (
          <>
            <Swatch colour={seriesColour(agent)} /> {agent + 1}
          </>
        )}
      </AgentStrip>
      <WorkloadLegend>
        {classes && (
          <span>
            ● {classes[1]} ○ {classes[0]}
          </span>
        )}
        <span>a colour for each agent</span>
        <span class="key">
          <span class="central-key" /> the best fit to all rows
        </span>
        {typeof picture?.accuracy === "number" && (
          <b>
            {formatPercent(picture.accuracy)} of{" "}
            {held_out ? formatCount(held_out, "held-out row") : formatCount(rows, "row")} right
          </b>
        )}
        {typeof picture?.test_error === "number" && (
          <b>
            RMS error {formatNumber(picture.test_error)} on {formatCount(held_out, "held-out row")}
          </b>
        )}
        {is_slice && <span>A slice through the mean, with the rows projected on it.</span>}
        {points.length < rows && <span>{points.length.toLocaleString("en")} rows are drawn.</span>}
      </WorkloadLegend>
    </>
  );
}
