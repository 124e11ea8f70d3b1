import { download } from "../ui/download.ts";
import { pretty } from "../ui/json.tsx";
import { linkState } from "./links.ts";

/** The study, if that is shown, or else the scenario. */
export function saveWork(): void {
  const { study, scenario } = linkState(undefined);
  download(study ? "study.json" : "scenario.json", pretty(study ?? scenario));
}
