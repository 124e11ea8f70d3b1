/** The papers' real problems, and the user's own data. They share Explore's panels and its engine. */

import { EventList } from "../explore/events.tsx";
import { NetworkPanel } from "../explore/graph/panel.tsx";
import { MethodsPanel } from "../explore/methods.tsx";
import { Results } from "../explore/results.tsx";
import { RunSettings } from "../explore/settings.tsx";
import { RunTransport } from "../explore/view.tsx";
import { editsAreLive } from "../state/screen.ts";
import { work } from "../state/work.ts";
import { TrainingBar } from "./digits/bar.tsx";
import { DigitsStage, Standings } from "./digits/stage.tsx";
import { WorkloadPanel } from "./panel.tsx";
import { WorkloadStage } from "./stage.tsx";

export function TrainView() {
  const isNetwork = work.value.workload === "digits";
  return (
    <main class={editsAreLive.value ? "train live" : "train"}>
      {isNetwork ? <DigitsStage /> : <WorkloadStage />}
      {isNetwork ? <TrainingBar /> : <RunTransport />}
      <div class="column left">
        <WorkloadPanel />
        <MethodsPanel />
        <EventList />
        <RunSettings />
      </div>
      <div class="column right">
        <NetworkPanel />
        {isNetwork ? <Standings /> : <Results />}
      </div>
    </main>
  );
}
