/** Adding and removing agents, which touches every part of a scenario that lists them. */

import { batch } from "@preact/signals";
import type { Edge, NetworkSpec, ProblemSpec, Scenario, ScenarioEvent } from "../../generated/types.ts";
import { drafts, editsAreLive, selectedAgent } from "../../state/screen.ts";
import { editable, work } from "../../state/work.ts";
import type { Point } from "../../ui/canvas.ts";
import { engine, run, scene } from "../run.ts";
import { addEvent, edit, editAtNextRound } from "./apply.ts";
import { presetOf } from "./methods.ts";
import { asEdges, networkInForce } from "./network.ts";
import { formulasOf, refitted } from "./problem.ts";

const MOST_AGENTS = 10_000;

/** The old index of each agent that is to be. A new agent has none. */
type Roster = (number | undefined)[];

/** A place for a new agent, by the golden angle, so that no two coincide. */
function freePosition(index: number): Point {
  const radius = 0.12 + 0.05 * (index % 5);
  return [0.5 + radius * Math.cos(2.4 * index), 0.5 + radius * Math.sin(2.4 * index)];
}

function problemFor(roster: Roster, problem: ProblemSpec): ProblemSpec {
  if (problem.kind === "power-grid")
    throw new Error("A power grid has one agent for each outage, so choose those");
  if (problem.kind === "preset" || problem.kind === "data") return { ...problem, agents: roster.length };
  if (problem.kind === "quadratics") {
    return { ...problem, agents: roster.flatMap((old) => problem.agents.at(old ?? -1) ?? []) };
  }
  const fresh = work.value.dimension > 1 ? "0.5(x^2 + y^2)" : "0.5x^2";
  return { ...problem, agents: roster.map((old) => problem.agents[old ?? -1] ?? fresh) };
}

function reseated(roster: Roster, scenario: Scenario, position?: Point): Scenario {
  const numbers = new Map(roster.map((old, index) => [(old ?? -1) + 1, index + 1]));
  const rewire = (network: NetworkSpec): NetworkSpec => ({
    ...network,
    edges: network.edges?.flatMap((edge) => {
      const [from, to] = [numbers.get(edge[0]), numbers.get(edge[1])];
      return from && to ? [[from, to, ...edge.slice(2)] as Edge] : [];
    }),
    positions:
      network.positions &&
      roster.map((old, index) => network.positions?.[old ?? -1] ?? position ?? freePosition(index)),
  });
  const forItsAgent = <T extends object>(item: T): T[] => {
    if (!("agent" in item) || typeof item.agent !== "number") return [item];
    const agent = numbers.get(item.agent);
    return agent ? [{ ...item, agent }] : [];
  };
  const renumber = (event: ScenarioEvent): ScenarioEvent[] => {
    if (event.kind === "network") return [{ ...event, network: rewire(event.network) }];
    if (!("from" in event)) return forItsAgent(event);
    const [from, to] = [numbers.get(event.from), numbers.get(event.to)];
    return from && to ? [{ ...event, from, to }] : [];
  };
  const { problem, start, network, events, constraints } = scenario;
  const isApart = start.kind === "points" && start.points.length > 1;
  return refitted({
    ...scenario,
    constraints: constraints.flatMap(forItsAgent),
    problem: problemFor(roster, problem),
    start: isApart ? { ...start, points: roster.map((old) => start.points.at(old ?? -1) ?? []) } : start,
    network: rewire(network),
    events: events.flatMap(renumber),
  });
}

function firstAgents(count: number): Roster {
  return Array.from({ length: count }, (_, index) => (index < work.value.agents ? index : undefined));
}

/** A preset is split anew for each number of agents. As formulas, every agent keeps its objective. */
function withFixedShares(scenario: Scenario): Scenario {
  const agents = scenario.problem.kind === "preset" ? formulasOf(scenario) : undefined;
  return agents ? { ...scenario, problem: { kind: "formulas", agents } } : scenario;
}

export function setAgentCount(count: number): void {
  if (!Number.isInteger(count) || count < 1 || count > MOST_AGENTS) {
    throw new Error(`The number of agents must be a whole number from 1 to ${MOST_AGENTS}`);
  }
  edit((scenario) => reseated(firstAgents(count), scenario));
}

/** The change that adds an agent. In mid-run it takes the worker's help to leave the past as it was. */
export async function prepareNewAgent(position?: Point): Promise<() => void> {
  const agent = work.value.agents + 1;
  const roster = firstAgents(agent);
  const placed = (network: NetworkSpec) =>
    position ? { ...network, positions: scene.value?.positions } : network;
  if (!editsAreLive.value) {
    return () =>
      edit((scenario) => reseated(roster, { ...scenario, network: placed(scenario.network) }, position));
  }
  const rounds = [0, ...editable.value.events.map((event) => event.round)];
  const scenes = await Promise.all(rounds.map((round) => engine.ask((service) => service.scene(round))));
  // A ring with an absent agent is a path, so earlier graphs have their links written out.
  const frozen = (network: NetworkSpec, index: number) =>
    ["complete", "edges"].includes(network.kind) ? network : asEdges(scenes[index], network.weights);
  return () =>
    editAtNextRound((scenario, round) => {
      const past = scenario.events.map((event, index) =>
        event.kind === "network" && event.round < round
          ? { ...event, network: frozen(event.network, index + 1) }
          : event,
      );
      const rewiring = { round, kind: "network", network: placed(networkInForce()) } as const;
      const before = {
        ...withFixedShares(scenario),
        network: frozen(scenario.network, 0),
        events: [...past, rewiring],
      };
      // A preset's defaults are its own, so they are written out along with its formulas.
      const methods = (presetOf(scenario) && run.value?.overview.scenario.methods) ?? scenario.methods;
      const after = reseated(roster, { ...before, methods }, position);
      return {
        ...after,
        events: [{ round: 0, kind: "leave", agent }, ...after.events, { round, kind: "join", agent }],
      };
    });
}

export function removeAgent(agent: number): void {
  batch(() => {
    if (editsAreLive.value) {
      addEvent({ kind: "leave", agent: agent + 1 });
    } else {
      edit((scenario) =>
        reseated(firstAgents(work.value.agents).toSpliced(agent, 1), withFixedShares(scenario)),
      );
      drafts.value = {};
    }
    selectedAgent.value = undefined;
  });
}
