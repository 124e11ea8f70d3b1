/**
 * The JavaScript API's types in the release 9b8f737. This compiles only if a program can still write each of them,
 * and read it back. `tests/packages.js` compiles it against the installed package.
 */

import type * as now from "frodo-playground";

type Setting = number | number[] | string;
type Settings = { [name: string]: Setting };
type Options = { agents?: number; [option: string]: Setting | undefined };
type Quadratic = { a: number[][] | number[]; b: number[] };

type Problem =
  | { kind: "formulas"; agents: string[] }
  | { kind: "quadratics"; agents: Quadratic[] }
  | ({ kind: "preset"; name: string } & Options)
  | ({ kind: "data"; table: string; label: string } & Options)
  | { kind: "power-grid"; case: string; outages?: number[] };

type Shape = "complete" | "ring" | "directed-ring" | "path" | "star" | "grid" | "exponential" | "lattice";
type Network = {
  kind: Shape | "random" | "geometric" | "edges";
  weights?: "auto" | "uniform" | "metropolis" | "fastest" | "custom";
  edges?: ([number, number] | [number, number, number])[];
  directed?: boolean;
  probability?: number;
  radius?: number;
  positions?: [number, number][];
};

type Start =
  | { kind: "points"; points?: number[][] }
  | { kind: "circle"; radius?: number }
  | { kind: "box"; low?: number; high?: number }
  | { kind: "random-weights" };

type Constraint = { agent?: number } & (
  | { kind: "box"; low: number[]; high: number[] }
  | { kind: "ball"; centre: number[]; radius: number }
  | { kind: "half-space"; normal: number[]; offset: number }
);

type Change = { round: number } & (
  | { kind: "leave"; agent: number }
  | { kind: "join"; agent: number }
  | { kind: "move"; agent?: number; point: number[] }
  | ({ kind: "objective"; agent: number } & ({ formula: string } | Quadratic))
  | { kind: "network"; network: Network }
  | { kind: "corrupt"; agent: number; size: number }
  | { kind: "cut"; from: number; to: number }
  | { kind: "restore"; from: number; to: number }
  | { kind: "faults"; set: Settings }
  | { kind: "parameters"; method: number; set: Settings }
);

type Scenario = {
  version: 1;
  problem: Problem;
  seed?: number;
  network?: Partial<Network>;
  start?: Start;
  methods?: ({ kind: string } & Settings)[];
  constraints?: Constraint[];
  faults?: Settings;
  events?: Change[];
  stop?: { rounds?: number; tolerance?: number; hold?: number };
};

type Report = {
  optimum: number[] | null;
  notes: string[];
  runs: {
    kind: string;
    status: "running" | "converged" | "stationary" | "biased" | "diverged" | "round-limit" | "unsupported";
    rounds: number;
    error: number | null;
    objective: number | null;
    accuracy?: number;
    agents: number[];
    states: (number | null)[][];
    verdict: string;
    explanation: string | null;
    warnings: string[];
    parameters: Settings;
    sent: number;
    gradients: number;
  }[];
};

type Fits<From extends To, To> = [From, To];
/** Today's type without the kinds that are newer than the release, which a program of that time never meets. */
type Known<Now, Then extends { kind: unknown }> = Extract<NonNullable<Now>, { kind: Then["kind"] }>;
type Item<List> = NonNullable<List> extends (infer Own)[] ? Own : never;
type Plain = Exclude<Change, { kind: "network" }>;
type Rest = "problem" | "network" | "events" | "constraints";

export type Checks = [
  Fits<Scenario, now.Scenario>,
  Fits<now.Scenario, Parameters<typeof now.run>[0]>,
  Fits<now.Report, Report>,
  Fits<Omit<now.Scenario, Rest>, Omit<Scenario, Rest>>,
  Fits<Known<now.Scenario["problem"], Problem>, Problem>,
  Fits<Known<Item<now.Scenario["events"]>, Plain>, Plain>,
  Fits<Known<Item<now.Scenario["constraints"]>, Constraint>, Constraint>,
  Fits<Omit<NonNullable<now.Scenario["network"]>, "kind">, Omit<Network, "kind">>,
];
