import { useMemo } from "preact/hooks";
import type { Rgba } from "../generated/frodo.js";
import { Chart } from "./chart.tsx";
import type { NamedSeries } from "./plot.tsx";

/** The memory's weights μ(1), …, μ(T) as bars. */
export function WeightsChart({ weights, colour }: { weights: number[]; colour: Rgba }) {
  const series = useMemo((): NamedSeries[] => {
    const x = Float64Array.from(weights, (_, index) => index + 1);
    return [{ name: "weight μ", x, y: Float64Array.from(weights), colour, style: "bars", fits: true }];
  }, [weights, colour]);
  const range = (low: number, high: number): [number, number] => [low, high];
  return (
    <Chart
      label={`The memory's ${weights.length} weights, by the age of the gradient`}
      titles={["Age n, in rounds", "Weight μ(n)"]}
      unit="age"
      x={{ whole: true, range: range(0.4, weights.length + 0.6) }}
      y={{ whole: true, range: range(Math.min(0, ...weights), Math.max(1, ...weights)) }}
      series={series}
    />
  );
}
