import { useSignal } from "@preact/signals";
import { selectedAgent } from "../state/screen.ts";
import { useWork } from "../state/work.ts";
import { formatCount } from "../ui/format.ts";
import { Parameters } from "../ui/parameters.tsx";
import { presetOf } from "./edits/methods.ts";
import { setPresetOption } from "./edits/problem.ts";
import { FormulaField } from "./formula.tsx";
import { Gallery } from "./gallery.tsx";

const FORMULAS_AT_FIRST = 4;
const FORMULAS_PER_CLICK = 50;

export function ProblemPanel() {
  const [problem, preset, agents] = useWork(({ scenario, agents }) => [
    scenario.problem,
    presetOf(scenario),
    agents,
  ]);
  const limit = useSignal(FORMULAS_AT_FIRST);
  // A button that hides a single field would take as much room as the field.
  const count = agents <= limit.value + 1 ? agents : limit.value;
  const shown = Array.from({ length: count }, (_, agent) => agent);
  const selected = selectedAgent.value;
  if (selected !== undefined && selected >= count && selected < agents) shown.push(selected);
  const showMore = () => {
    limit.value += FORMULAS_PER_CLICK;
  };
  return (
    <section class="panel problem" aria-label="Problem">
      <header>
        <h2>Problem</h2>
        <span>{preset?.title ?? (problem.kind === "formulas" ? "Your formulas" : "Your quadratics")}</span>
      </header>
      <Gallery />
      {preset && problem.kind === "preset" && (
        <Parameters controls={preset.options} values={problem} onChange={setPresetOption} />
      )}
      {shown.map((agent) => (
        <FormulaField key={agent} agent={agent} />
      ))}
      {shown.length < agents && (
        <button type="button" class="quiet" onClick={showMore}>
          {formatCount(agents - shown.length, "more agent")}…
        </button>
      )}
    </section>
  );
}
