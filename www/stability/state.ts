/** What the Stability view shows, and the workers that keep up with it. */

import { computed } from "@preact/signals";
import { Follower } from "../core/follower.ts";
import { core } from "../core/module.ts";
import { setParametersFromStart, settingsAtStart } from "../explore/edits/methods.ts";
import type { Certified, Forecast, Phases, Scenario, Settings } from "../generated/types.ts";
import { stability, watchedMethod } from "../state/screen.ts";
import { work } from "../state/work.ts";

export const PLANE = ["alpha", "beta", "lambda", "memory"];

/** The FrODO that is open in Explore, or else the first. −1 if there is none. */
export const method = computed(() => {
  const kinds = work.value.scenario.methods.map(({ kind }) => kind);
  return kinds[watchedMethod.value] === "frodo" ? watchedMethod.value : kinds.indexOf("frodo");
});

export const settings = computed(() => settingsAtStart(method.value));

/** Writes all four out, so that none follows another's default while it moves. */
export function moveTo(changes: Settings): void {
  const present = Object.entries(settings.value).filter(([name]) => PLANE.includes(name));
  setParametersFromStart(method.value, { ...Object.fromEntries(present), ...changes });
}

/** The axes swap if both would show one parameter. */
export function setView(changes: Settings): void {
  const { across, up } = stability.value;
  const swap = changes.across === up ? { up: across } : changes.up === across ? { across: up } : {};
  stability.value = core((wasm) =>
    wasm.checkStability(JSON.stringify({ ...stability.value, ...swap, ...changes })),
  );
}

export function aloneWith(changes: Settings): Scenario {
  return { ...work.value.scenario, events: [], methods: [{ ...settings.value, ...changes, kind: "frodo" }] };
}

export const forecast = new Follower((scenario: Scenario, done?: Forecast) =>
  done ? undefined : (service) => service.forecast(JSON.stringify(scenario), 0),
);

const COARSEST = 24;

export const phases = new Follower(
  ([scenario, view]: [Scenario, Settings], soFar?: Phases & { view: Settings }) => {
    const side = soFar ? soFar.finer : COARSEST;
    return side === null
      ? undefined
      : async (service) => ({
          ...(await service.phases(JSON.stringify(scenario), 0, JSON.stringify(view), side)),
          view,
        });
  },
);

/** Every fiftieth from 0 to 0.98, with the coarse ones first. */
const SIGMAS = [0, 4, 2, 1, 3].flatMap((offset) =>
  Array.from({ length: 10 }, (_, tenth) => (5 * tenth + offset) / 50),
);

export const curve = new Follower((condition: number, soFar: Certified[] = []) => {
  const next = SIGMAS.slice(soFar.length, soFar.length + 10);
  return next.length === 0
    ? undefined
    : async (service) => [
        ...soFar,
        ...(await Promise.all(next.map((sigma) => service.certify(condition, sigma)))),
      ];
});

export const certified = new Follower(([condition, sigma]: [number, number], done?: Certified) =>
  done ? undefined : (service) => service.certify(condition, sigma),
);
