/** How each method did, why, and what would fix it. */

import { useSignal } from "@preact/signals";
import { attempt } from "../core/notice.ts";
import type { Fix, MethodSpec, Outcome, Scenario } from "../generated/types.ts";
import { Busy } from "../ui/busy.tsx";
import { Swatch } from "../ui/chart.tsx";
import { formatCount } from "../ui/format.ts";
import { edit, withoutSettings } from "./edits/apply.ts";
import { adoptTuned, findTracking, methodTitles, raceColour } from "./edits/methods.ts";
import { engine, run } from "./run.ts";
import { advice } from "./tuning/advice.ts";

const CATCH_UP = { on_loss: "catch-up" };

const FIXES: Record<Fix, [title: string, change: (scenario: Scenario) => Partial<Scenario>]> = {
  "catch-up": [
    "Let lost shares catch up",
    ({ faults, events }) => ({
      faults: { ...faults, ...CATCH_UP },
      events: withoutSettings(events, CATCH_UP, ({ kind }) => kind === "faults"),
    }),
  ],
  "relative-tolerance": ["Use a relative tolerance", ({ stop }) => ({ stop: { ...stop, relative: true } })],
};

export function Verdicts() {
  const titles = methodTitles(run.value?.overview.scenario.methods ?? []);
  const faster = advice.value.flatMap((tuned, index): [number, MethodSpec][] =>
    tuned ? [[index, tuned.method]] : [],
  );
  return (
    <>
      <ul class="verdicts" aria-label="Verdicts">
        {run.value?.progress.outcomes.map((outcome, index) => (
          <Verdict key={titles[index]} title={titles[index] ?? ""} outcome={outcome} index={index} />
        ))}
      </ul>
      {faster.length > 1 && (
        <p class="hint advice">
          This race is not tuned.{" "}
          <button type="button" class="quiet" onClick={() => attempt(() => adoptTuned(faster))}>
            Apply to all {faster.length}
          </button>
        </p>
      )}
    </>
  );
}

function Verdict({ title, outcome, index }: { title: string; outcome: Outcome; index: number }) {
  const { outcomes = [] } = run.value?.progress ?? {};
  const isTracking = run.value?.source.methods.some(
    ({ kind }, at) => kind === "frodo-tracking" && typeof outcomes[at]?.settled === "number",
  );
  // What concerns the whole scenario is said once.
  const earlier = outcomes.slice(0, index);
  const fix = outcome.fix && !earlier.some((other) => other.fix === outcome.fix) && FIXES[outcome.fix];
  const isRepeat = (warning: string) => index > 0 && warning === run.value?.overview.loose_tolerance;
  const isExplained = earlier.some((other) => other.explanation === outcome.explanation);
  return (
    <li data-status={outcome.status}>
      <Swatch colour={raceColour(index)} />
      <div>
        <p>
          <b>{title}:</b> {outcome.verdict}
        </p>
        {outcome.warnings
          .filter((warning) => !isRepeat(warning))
          .map((warning) => (
            <p key={warning} class="hint mistake">
              {warning}
            </p>
          ))}
        {outcome.explanation && !isExplained && <p class="hint">{outcome.explanation}</p>}
        <Advice title={title} index={index} />
        {fix && (
          <button type="button" class="primary" onClick={() => attempt(() => edit(fix[1]))}>
            {fix[0]}
          </button>
        )}
        {outcome.needs_tracking && !isTracking && <TrackingOffer index={index} />}
      </div>
    </li>
  );
}

function Advice({ title, index }: { title: string; index: number }) {
  const tuned = advice.value[index];
  if (!tuned?.after.counts) return null;
  const isDefault = run.value?.overview.at_defaults[index];
  return (
    <p class="hint advice">
      {isDefault ? "Slow defaults: tuned" : "Tuned"}, it takes{" "}
      {formatCount(tuned.after.counts.rounds, "round")}.{" "}
      <button
        type="button"
        class="quiet"
        aria-label={`Apply tuning to ${title}`}
        onClick={() => attempt(() => adoptTuned([[index, tuned.method]]))}
      >
        Apply
      </button>
    </p>
  );
}

function TrackingOffer({ index }: { index: number }) {
  const isSearching = useSignal(false);
  const accept = async () => {
    isSearching.value = true;
    attempt(await findTracking(index));
    isSearching.value = false;
  };
  return isSearching.value ? (
    <Busy label="Finding a stable step" onCancel={() => engine.abandon()} />
  ) : (
    <button type="button" class="primary" onClick={accept}>
      Add tracking to remove the bias
    </button>
  );
}
