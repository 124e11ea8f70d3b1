/** The chart of the race, above the verdicts. */

import { computed } from "@preact/signals";
import type { Effort, Measure } from "../generated/types.ts";
import { methodColour } from "../state/palette.ts";
import { effort, measure } from "../state/screen.ts";
import { faded, theme } from "../state/theme.ts";
import { Chart, countUpTo } from "../ui/chart.tsx";
import { Select } from "../ui/fields.tsx";
import type { NamedSeries } from "../ui/plot.tsx";
import { methodTitles } from "./edits/methods.ts";
import { pinnedRun } from "./pin.ts";
import { type Recorded, run, timeline } from "./run.ts";
import { Verdicts } from "./verdicts.tsx";

const MEASURES: Record<Measure, string> = {
  error: "Error",
  gap: "Objective gap",
  disagreement: "Disagreement",
};

const EFFORTS: Record<Effort, string> = {
  rounds: "by round",
  sent: "by numbers sent",
  bits: "by bits sent",
  gradients: "by gradients",
  hessians: "by Hessians",
  solves: "by local solves",
};

const unitOf = (counted: Effort) => (counted === "rounds" ? "round" : `${EFFORTS[counted].slice(3)}:`);

const MEANINGS: Record<Measure, string> = {
  error: "the farthest any agent is from the optimum, in any coordinate; the level line is the tolerance",
  gap: "how far the sum, at the agents' mean, is above its minimum",
  disagreement: "the farthest any agent is from the agents' mean, in any coordinate",
};

function linesOf({ traces, progress, overview }: Recorded, shown: Measure, counted: Effort): NamedSeries[] {
  const titles = methodTitles(overview.scenario.methods);
  const everyoneDiverges = progress.outcomes.every((outcome) => outcome.status === "diverged");
  return progress.outcomes.flatMap(({ status, rounds, last_round }, index): NamedSeries[] => {
    const trace = traces[index];
    if (!trace || status === "unsupported") return [];
    const part = (from: number, to: number) => ({
      x: trace[counted].subarray(from, to),
      y: trace[shown].subarray(from, to),
    });
    const [end, last] = [countUpTo(trace.rounds, rounds), countUpTo(trace.rounds, last_round)];
    const [name, colour] = [titles[index], methodColour(overview.scenario.methods, index)];
    // A diverging run leaves through the top, so that the others keep their scale.
    const main: NamedSeries = {
      ...part(0, end),
      name,
      colour,
      style: "line",
      fits: status !== "diverged" || everyoneDiverges,
    };
    const rebound: NamedSeries = {
      ...part(end - 1, last),
      name,
      colour: faded(colour, 0.55),
      style: "thin",
      fits: false,
    };
    return last > end ? [rebound, main] : [main];
  });
}

/** Each method's line, and the tolerance. */
export function raceOf(
  recorded: Recorded,
  shown: Measure,
  counted: Effort,
  others: NamedSeries[] = [],
): NamedSeries[] {
  const { tolerance } = recorded.overview;
  const lines = [...others, ...linesOf(recorded, shown, counted)];
  if (shown !== "error" || tolerance === 0 || !hasValues(lines)) return lines;
  const y = Float64Array.of(tolerance, tolerance);
  return [
    { x: Float64Array.of(0, extentOf(lines)), y, colour: theme.value.muted, style: "dashed", fits: true },
    ...lines,
  ];
}

const ghosts = computed(() =>
  (pinnedRun.value ? linesOf(pinnedRun.value, measure.value, effort.value) : []).map(
    (line): NamedSeries => ({
      ...line,
      name: `${line.name}, pinned`,
      colour: faded(line.colour, 0.6),
      style: "dashed",
    }),
  ),
);

const series = computed(() =>
  run.value ? raceOf(run.value, measure.value, effort.value, ghosts.value) : [],
);

function extentOf(lines: NamedSeries[]): number {
  return Math.max(1, ...lines.map(({ x }) => x.at(-1) ?? 0));
}

/** Only rounds are the same for every method, so only they can carry the timeline's cursor. */
const cursor = computed(() => (effort.value === "rounds" ? timeline.round.value : undefined));

function hasValues(lines: NamedSeries[]): boolean {
  return lines.some(({ y }) => y.some((value) => value > 0));
}

export function Results() {
  const shown = measure.value;
  const choose = (next: Measure) => {
    measure.value = next;
  };
  const count = (next: Effort) => {
    effort.value = next;
  };
  const hasOptimum = series.value.some(({ y }) => y.some((value) => !Number.isNaN(value)));
  return (
    <section class="panel results" aria-label="Results">
      <header>
        <h2>Race</h2>
        <Select label="Chart" value={shown} options={MEASURES} onChange={choose} />
        <Select label="Horizontal axis" value={effort.value} options={EFFORTS} onChange={count} />
      </header>
      <div class="race">
        <Chart
          label={`${MEASURES[shown]} ${EFFORTS[effort.value]}, on a logarithmic scale`}
          unit={unitOf(effort.value)}
          x={{ whole: true, range: [0, extentOf(series.value)] }}
          y={{ log: true }}
          series={series.value}
          cursor={cursor}
          onPick={(round) => effort.value === "rounds" && timeline.seek(round)}
        />
        {run.value && !hasValues(series.value) && (
          <p class="empty">{hasOptimum ? "Exactly zero in every round" : "No optimum to measure from"}</p>
        )}
      </div>
      <p class="hint">
        {MEASURES[shown]} is {MEANINGS[shown]}.
      </p>
      <Verdicts />
    </section>
  );
}
