/** Opens a file that was dropped on the page or chosen: a scenario, a study, its results, a table or a power grid. */

import { effect, untracked } from "@preact/signals";
import { textOf } from "../core/text-file.ts";
import { complain, notice } from "../core/notice.ts";
import { openScenario } from "../explore/open.ts";
import { chosenFile, isTooLarge, tableToImport } from "../state/files.ts";
import { view } from "../state/screen.ts";
import { setStudyText } from "../state/work.ts";
import { formatCount } from "../ui/format.ts";

/** Its outermost fields, which tell the formats apart. The engine names any mistake. */
function fieldsOf(json: string): string[] {
  try {
    return Object.keys(JSON.parse(json));
  } catch {
    return [];
  }
}

/** Returns whether the page is ready for another. If not, a notice or a dialog is shown. */
export async function openFile(file: File): Promise<boolean> {
  if (isTooLarge(file)) return false;
  if (!/\.(json|m)(\.gz)?$/i.test(file.name)) {
    tableToImport.value = file;
    return false;
  }
  try {
    const text = await textOf(file);
    const fields = fieldsOf(text);
    notice.value = undefined;
    if (/\.m(\.gz)?$/i.test(file.name)) {
      const problem = { kind: "power-grid", case: text, limits: "hard" };
      openScenario(
        JSON.stringify({
          version: 1,
          problem,
          methods: [{ kind: "ecado" }],
          stop: { rounds: 400, tolerance: 1e-4 },
        }),
      );
    } else if (fields.includes("trials")) {
      const count = await (await import("../studies/run.ts")).openResults(text);
      view.value = "studies";
      notice.value = {
        text: `${file.name} gave the results of ${formatCount(count, "run")}.`,
        isCalm: true,
      };
    } else if (fields.includes("scenario")) {
      setStudyText(text);
      view.value = "studies";
    } else {
      openScenario(text);
    }
    return true;
  } catch (error) {
    complain(error, `${file.name} was not opened`);
    return false;
  }
}

export function acceptFiles(): void {
  effect(() => {
    const file = chosenFile.value;
    if (!file) return;
    chosenFile.value = undefined;
    untracked(() => openFile(file));
  });
  addEventListener(
    "dragover",
    (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault(),
  );
  addEventListener("drop", async (event) => {
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length) event.preventDefault();
    for (const file of files) if (!(await openFile(file))) break;
  });
}
