/** Theorem 2 of the self-healing paper, and its Figure 3. */

import { computed, useSignalEffect } from "@preact/signals";
import { useMemo } from "preact/hooks";
import { Background } from "../core/background.ts";
import { catalog } from "../core/module.ts";
import { attempt } from "../core/notice.ts";
import type { Certificate, Certified } from "../generated/types.ts";
import { methodColour } from "../state/palette.ts";
import { stability } from "../state/screen.ts";
import { theme } from "../state/theme.ts";
import { work } from "../state/work.ts";
import type { Point } from "../ui/canvas.ts";
import { Chart, Swatch } from "../ui/chart.tsx";
import { formatNumber, significant } from "../ui/format.ts";
import { Parameters } from "../ui/parameters.tsx";
import type { NamedSeries } from "../ui/plot.tsx";
import { seriesOf } from "../ui/plot.tsx";
import { Tex } from "../ui/tex.tsx";
import { certified, curve, setView } from "./state.ts";

const NAMES = ["Self-healing, the paper's gains", "Self-healing, recommended", "SVL"];
const METHODS = ["self-healing", "self-healing", "svl"].map((kind) => ({ kind }));
const sigma = computed(() => Number(stability.value.sigma));
const measurer = new Background();

function linesOf(points: Certified[]): NamedSeries[] {
  const sorted = points.toSorted((a, b) => a.sigma - b.sigma);
  const along = (rate: (point: Certified) => number) =>
    sorted.map((point): Point => [point.sigma, rate(point)]);
  // SVL's line lies on the recommended one, so it is drawn as dots.
  const line = (name: string, index: number) => ({
    name,
    ...seriesOf(
      along((point) => point.certificates[index]?.rate ?? Number.NaN),
      methodColour(METHODS, index),
      index === 2 ? "dots" : "line",
    ),
  });
  return [
    {
      name: "Lower bound",
      ...seriesOf(
        along((point) => point.lower_bound),
        theme.value.muted,
        "dashed",
      ),
    },
    ...NAMES.map(line),
  ];
}

export function RateChart() {
  useSignalEffect(() => {
    const condition = Number(stability.value.condition);
    curve.follow(condition);
    certified.follow([condition, sigma.value]);
  });
  const points = curve.output.value ?? [];
  const series = useMemo(() => linesOf(points), [points, theme.value]);
  const floor = points[0]?.lower_bound ?? 0;
  return (
    <section class="stage" aria-label="Certified rates">
      <p class="caption">
        <b>The rate ρ that can be proved for the worst objectives and graph.</b> Lower is faster. Where a line
        leaves through the top, the theorem proves nothing.
      </p>
      <div class="viewport phase-plane">
        <span class="axis-name up">
          Worst-case rate <var>ρ</var>
        </span>
        <Chart
          label="The certified rate against the mixing rate"
          titles={["Mixing rate σ", "Worst-case rate ρ"]}
          unit="σ"
          x={{ range: [0, 1] }}
          y={{ range: [Math.max(0, floor - 0.1 * (1 - floor)), 1] }}
          series={series}
          cursor={sigma}
          onPick={(value) => attempt(() => setView({ sigma: Math.min(0.99, Math.round(100 * value) / 100) }))}
        />
        <span class="axis-name">
          Mixing rate <var>σ</var>
        </span>
      </div>
      <div class="legend unexported">
        {NAMES.map((name, index) => (
          <span key={name}>
            <Swatch colour={methodColour(METHODS, index)} /> {name}
          </span>
        ))}
        <span>╌ lower bound for any such method</span>
        {curve.isBusy.value && <span>refining…</span>}
      </div>
    </section>
  );
}

export function RateControls() {
  const controls = catalog.stability.filter(({ domain }) => domain.kind === "number");
  const measure = async () => {
    const [condition, sigma] =
      (await measurer.ask((service) => service.conditioning(JSON.stringify(work.value.scenario)))) ?? [];
    if (condition === undefined || sigma === undefined) return;
    attempt(() =>
      setView({
        condition: significant(Math.max(1.01, condition), 4),
        sigma: significant(Math.min(0.999, sigma), 4),
      }),
    );
  };
  return (
    <section class="panel prose" aria-label="Problem class">
      <header>
        <h2>Any problem with</h2>
      </header>
      <Parameters
        controls={controls}
        values={stability.value}
        onChange={(name, value) => setView({ [name]: value })}
      />
      <button type="button" onClick={measure}>
        Take κ and σ from Explore
      </button>
      <p class="hint">
        Theorem 2 of Donato Ridgley, Freeman and Lynch: the error falls as ρᵏ if there are positive P, Q, λ₀
        and λ₁ with
      </p>
      <div class="rule">
        <Tex tex={"N^\\top P N - \\rho^2 E^\\top P E + \\lambda_0 G^\\top M_0 G \\le 0"} />
        <Tex tex={"N^\\top Q N - \\rho^2 E^\\top Q E + \\lambda_0 G^\\top M_0 G"} />
        <Tex tex={"{} + \\lambda_1 H^\\top M_1 H \\le 0"} />
      </div>
      <p class="hint">
        The first is for the agents' mean, and the second for their disagreement. N, E, G and H are the
        method's update; M₀ bounds the gradients, and M₁ the graph. Both are solved here in the browser, and a
        rate is shown only after the eigenvalues of its certificate have been checked.
      </p>
    </section>
  );
}

export function Certificates() {
  const found = certified.output.value;
  return (
    <section class="panel prose" aria-label="Certificates">
      <header>
        <h2>Certificates</h2>
        {found && <span class="hint">at σ = {formatNumber(found.sigma, 4)}</span>}
      </header>
      {found?.certificates.map((certificate, index) => (
        <article key={NAMES[index]} aria-label={NAMES[index]}>
          <p>
            <Swatch colour={methodColour(METHODS, index)} /> <b>{NAMES[index]}</b>
          </p>
          {certificate && certificate.rate < 1 ? (
            <Proof {...certificate} />
          ) : (
            <p class="mistake">
              No rate below 1 can be certified
              {certificate && `: the least is ${formatNumber(certificate.rate, 5)}`}.
            </p>
          )}
        </article>
      ))}
    </section>
  );
}

function Proof({ rate, alpha, p, q, lambda, least, greatest }: Certificate) {
  const list = (values: number[], digits = 3) =>
    values.map((value) => formatNumber(value, digits)).join(", ");
  const matrix = (rows: number[][]) => `[${rows.map((row) => list(row)).join("; ")}]`;
  return (
    <>
      <p>
        <b class="good">ρ = {formatNumber(rate, 5)}</b> with α = {formatNumber(alpha, 4)}/L
      </p>
      <p class="hint">
        P = {matrix(p)}
        <br />Q = {matrix(q)}
        <br />
        λ₀, λ₁ = {list(lambda)}
        <br />
        Least eigenvalues of P and Q: {list(least, 2)}
        <br />
        Greatest of the inequalities: {list(greatest, 2)}
      </p>
    </>
  );
}
