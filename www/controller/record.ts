/** Keeps the controller's record in step with its settings. */

import { computed, signal } from "@preact/signals";
import { Follower } from "../core/follower.ts";
import { catalog } from "../core/module.ts";
import type { ControllerRecord, ControllerSpec } from "../generated/types.ts";
import { Timeline } from "../state/timeline.ts";
import { work } from "../state/work.ts";

export const recorder = new Follower(
  (source: ControllerSpec, done?: ControllerRecord & { source: ControllerSpec }) =>
    done
      ? undefined
      : async (service) => ({ ...(await service.recordController(JSON.stringify(source))), source }),
);
export const settings = computed(() => work.value.controller);
export const record = recorder.output;

export const controllerTimeline = new Timeline(signal(catalog.controller_steps - 1));
controllerTimeline.speed.value = 30;
