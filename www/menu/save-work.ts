import { shared } from "../shell/links.ts";
import { download } from "../ui/download.ts";
import { pretty } from "../ui/json.tsx";

/** The study, if that is on show, or else the scenario. */
export function saveWork(): void {
  const { study, scenario } = shared(undefined);
  download(study ? "study.json" : "scenario.json", pretty(study ?? scenario));
}
