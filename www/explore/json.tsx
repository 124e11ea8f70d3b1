import { useSignal, useSignalEffect } from "@preact/signals";
import { drafts } from "../state/screen.ts";
import { setScenarioText, work } from "../state/work.ts";
import { JsonEditor, pretty } from "../ui/json.tsx";
import { engine, run } from "./run.ts";

/** The whole scenario, to edit or copy, beside what `frodo run --json` would print for it. */
export function JsonDialog({ onClose }: { onClose: () => void }) {
  const report = useSignal("");
  useSignalEffect(() => {
    report.value = "";
    if (run.value?.source !== work.value.scenario || !run.value.progress.complete) return;
    queueMicrotask(async () => {
      report.value = pretty((await engine.ask((service) => service.report())) ?? "");
    });
  });
  const apply = (text: string) => {
    setScenarioText(text);
    drafts.value = {};
  };
  return (
    <JsonEditor
      title="Scenario and report"
      label="Scenario"
      value={work.value.scenario}
      onApply={apply}
      onClose={onClose}
    >
      <label>
        Report
        <textarea readOnly placeholder="The runs have not ended yet." value={report.value} />
      </label>
    </JsonEditor>
  );
}
