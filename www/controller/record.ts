/** Keeps the controller's record in step with its settings. */

import { computed, signal } from "@preact/signals";
import { Background } from "../core/background.ts";
import { catalog } from "../core/module.ts";
import type { ControllerRecord, ControllerSpec } from "../generated/types.ts";
import { Timeline } from "../state/timeline.ts";
import { work } from "../state/work.ts";

export const recorder = new Background();
export const settings = computed(() => work.value.controller);
export const record = signal<(ControllerRecord & { source: ControllerSpec }) | undefined>(undefined);

export const controllerTimeline = new Timeline(signal(catalog.controller_steps - 1));
controllerTimeline.speed.value = 30;

let isRecording = false;

/** Records the latest settings. Those that came and went in the meantime are skipped. */
export async function refresh(): Promise<void> {
  if (isRecording) return;
  isRecording = true;
  while (record.value?.source !== settings.value) {
    const source = settings.value;
    const recorded = await recorder.ask((service) => service.recordController(JSON.stringify(source)));
    if (!recorded) break;
    record.value = { ...recorded, source };
  }
  isRecording = false;
}
