import { useSignal, useSignalEffect } from "@preact/signals";
import { messageOf } from "../state/notice.ts";
import { drafts } from "../state/screen.ts";
import { setScenarioText, work } from "../state/work.ts";
import { Dialog } from "../ui/dialog.tsx";
import { engine, run } from "./run.ts";

/** Indented, but with each list of numbers on one line. */
function pretty(value: unknown): string {
  const text = JSON.stringify(value, null, 2);
  return text.replace(/\[\n[-+\de.,\s]+\]/g, (list) => list.replace(/\s+/g, "").replaceAll(",", ", "));
}

/** The whole scenario, to edit or copy, beside what `frodo run --json` would print for it. */
export function JsonDialog({ onClose }: { onClose: () => void }) {
  const text = useSignal(pretty(work.value.scenario));
  const mistake = useSignal("");
  const report = useSignal("");
  useSignalEffect(() => {
    report.value = "";
    if (run.value?.source !== work.value.scenario || !run.value.progress.complete) return;
    queueMicrotask(async () => {
      report.value = pretty((await engine.ask((service) => service.report())) ?? "");
    });
  });
  const apply = () => {
    try {
      setScenarioText(text.value);
      drafts.value = {};
      mistake.value = "";
    } catch (error) {
      mistake.value = messageOf(error);
    }
  };
  return (
    <Dialog title="Scenario and report" onClose={onClose}>
      <div class="json">
        <label>
          Scenario
          <textarea
            spellcheck={false}
            value={text.value}
            onInput={(event) => {
              text.value = event.currentTarget.value;
            }}
          />
        </label>
        <label>
          Report
          <textarea readOnly placeholder="The runs have not ended yet." value={report.value} />
        </label>
      </div>
      <div class="group">
        <button type="button" class="primary" onClick={apply}>
          Apply
        </button>
        {mistake.value && (
          <p class="mistake" role="alert">
            {mistake.value}
          </p>
        )}
      </div>
    </Dialog>
  );
}
