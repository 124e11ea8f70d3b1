/** Fair races: tuning every method with one budget, and turning the scenario into a study. */

import { useSignal } from "@preact/signals";
import { proxy } from "comlink";
import { useEffect, useRef } from "preact/hooks";
import { Background } from "../core/background.ts";
import { supplyImages } from "../core/images.ts";
import { Pool, workersFor } from "../core/pool.ts";
import type { Merit, Tuned } from "../generated/types.ts";
import { attempt } from "../state/notice.ts";
import { view } from "../state/screen.ts";
import { seriesColour } from "../state/theme.ts";
import { setStudyText, work } from "../state/work.ts";
import { Busy } from "../ui/busy.tsx";
import { Swatch } from "../ui/chart.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { Segments } from "../ui/fields.tsx";
import { formatNumber } from "../ui/format.ts";
import { edit } from "./edits/apply.ts";
import { entryOf, methodTitles } from "./edits/methods.ts";

const BUDGETS = { 20: "20 runs", 60: "60 runs", 200: "200 runs", 1000: "1,000 runs" };

export function TuneButton() {
  const isOpen = useSignal(false);
  const setOpen = (value: boolean) => {
    isOpen.value = value;
  };
  return (
    <>
      <button
        type="button"
        class="quiet"
        title="Search every method's parameters with the same budget"
        onClick={() => setOpen(true)}
      >
        Tune
      </button>
      {isOpen.value && <TuneDialog onClose={() => setOpen(false)} />}
    </>
  );
}

function TuneDialog({ onClose }: { onClose: () => void }) {
  const { scenario, cost, workload } = useRef(work.value).current;
  const budget = useSignal("60");
  const runs = useSignal(0);
  const found = useSignal<(Tuned | undefined)[]>([]);
  useEffect(() => {
    const [json, waiting] = [JSON.stringify(scenario), [...scenario.methods.keys()]];
    const pool = new Pool(Math.min(workersFor(cost.bytes), waiting.length));
    const count = proxy(() => {
      runs.value += 1;
    });
    [runs.value, found.value] = [0, scenario.methods.map(() => undefined)];
    pool.work(async (worker) => {
      const method = waiting.shift();
      if (method === undefined || (workload === "digits" && !(await supplyImages(worker)))) return false;
      const tuned = await worker.ask((service) => service.tune(json, method, Number(budget.value), count));
      if (tuned) found.value = found.value.with(method, tuned);
      return Boolean(tuned);
    });
    return () => pool.cancel();
  }, [budget.value]);

  const all = found.value.filter((tuned) => tuned !== undefined);
  const apply = () => attempt(() => edit(() => ({ methods: all.map(({ method }) => method) }))) && onClose();
  const setBudget = (next: string) => {
    budget.value = next;
  };
  return (
    <Dialog title="Tune the race" onClose={onClose}>
      <div class="tuning">
        <p>
          Every method gets the same number of runs to find its parameters in. A run is scored by the round
          from which it stays within the tolerance for 200 rounds, and not by its first touch.
        </p>
        <Segments<string>
          label="Budget for each method"
          value={budget.value}
          options={BUDGETS}
          onChange={setBudget}
        />
        <table class="figures-table">
          <thead>
            <tr>
              <th>Method</th>
              <th>Found</th>
              <th class="figure">Before</th>
              <th class="figure">After</th>
            </tr>
          </thead>
          <tbody>
            {methodTitles(scenario.methods).map((title, index) => {
              const tuned = found.value[index];
              return (
                <tr key={title}>
                  <th>
                    <Swatch colour={seriesColour(index)} /> {title}
                  </th>
                  <td>{tuned ? parametersOf(tuned) : "…"}</td>
                  <td class="figure">{tuned && inWords(tuned.before)}</td>
                  <td class="figure">{tuned && <b>{inWords(tuned.after)}</b>}</td>
                </tr>
              );
            })}
          </tbody>
        </table>
        {all.length < scenario.methods.length ? (
          <Busy
            label="Tuning"
            share={runs.value / (Number(budget.value) * scenario.methods.length)}
            onCancel={onClose}
          />
        ) : (
          <button type="button" class="primary" onClick={apply}>
            Race with these
          </button>
        )}
      </div>
    </Dialog>
  );
}

function parametersOf({ method, searched }: Tuned): string {
  const controls = entryOf(method.kind).parameters.filter(({ name }) => searched.includes(name));
  const shown = (name: string) => [method[name]].flat().map((value) => formatNumber(Number(value)));
  return controls.map(({ name, symbol }) => `${symbol} ${shown(name).join(", ")}`).join(" · ");
}

function inWords({ counts, miss }: Merit): string {
  if (counts) return `round ${counts.rounds.toLocaleString("en")}`;
  return Number.isFinite(miss) ? `ends at ${formatNumber(miss)}` : "diverges";
}

export function StudyButton() {
  const isBusy = useSignal(false);
  const make = async () => {
    const worker = new Background();
    isBusy.value = true;
    const study = await worker.ask((service) => service.studyAround(JSON.stringify(work.value.scenario)));
    worker.abandon();
    isBusy.value = false;
    if (!study || !attempt(() => setStudyText(JSON.stringify(study)))) return;
    view.value = "studies";
    // If this download fails, the view itself says so.
    import("../studies/run.ts").then(({ start }) => start(), Boolean);
  };
  return (
    <button
      type="button"
      class="quiet"
      title="Run this scenario many times, with new seeds and steps"
      disabled={isBusy.value}
      onClick={make}
    >
      Study
    </button>
  );
}
