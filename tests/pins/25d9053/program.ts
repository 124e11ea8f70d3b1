/**
 * A program that uses all that the JavaScript API had in the release 25d9053. It must compile and pass unchanged.
 * `tests/packages.js` runs it against the installed package.
 */

import init, {
  type Contingency,
  type FrodoError,
  loadMnist,
  type Report,
  type RunReport,
  run,
  type Scenario,
  Simulation,
  type Status,
} from "frodo-playground";

function same<Value>(found: Value, expected: Value): void {
  const [left, right] = [found, expected].map((value) => JSON.stringify(value));
  if (left !== right) throw new Error(`found ${left}, but expected ${right}`);
}

function refusal(call: () => unknown): FrodoError {
  try {
    call();
  } catch (error) {
    return error as FrodoError;
  }
  throw new Error("expected a refusal");
}

/** Each round halves the distance of 1 from the optimum, which is within 0.002 from round 9 on. */
const halving: Scenario = {
  version: 1,
  problem: { kind: "formulas", agents: ["0.5x^2", "0.5x^2"], dimension: 1 },
  start: { kind: "points", points: [[1]] },
  network: { kind: "path", names: ["left", "right"] },
  methods: [{ kind: "rule", title: "Halving", text: "round:\n    x = mix(x) - grad(x)/2" }],
};

same<FrodoError["code"]>(refusal(() => run(halving)).code, "not-initialized");
await init();

const report: Report = run(halving);
same<[number[] | null, boolean]>([report.optimum, report.searched], [[0], false]);
same<string[] | undefined>(report.names, ["left", "right"]);
same<string[]>(report.notes, []);

type Counts = Record<"rounds" | "sent" | "bits" | "gradients" | "hessians" | "solves", number>;
const listed = (counts: Counts | null) =>
  counts && [counts.rounds, counts.sent, counts.bits, counts.gradients, counts.hessians, counts.solves];
const [first]: RunReport[] = report.runs;
if (!first) throw new Error("expected a run");
same<Status>(first.status, "converged");
same<(string | undefined)[]>(
  [first.kind, first.title, first.verdict],
  ["rule", "Halving", "converged in 10 rounds"],
);
same<(number | null)[]>([first.settled, first.error, first.objective], [9, 2 ** -10, 2 ** -20]);
same<(number | undefined)[]>([first.accuracy, first.test_error], [undefined, undefined]);
same<[number[], (number | null)[][]]>(
  [first.agents, first.states],
  [
    [1, 2],
    [[2 ** -10], [2 ** -10]],
  ],
);
same<[string | null, string[]]>([first.explanation, first.warnings], [null, []]);
same<{ [name: string]: number | number[] | string | undefined }>(first.parameters, {});
same(listed(first), [10, 20, 20 * 64, 20, 0, 0]);
same(listed(first.to_settle), [9, 18, 18 * 64, 18, 0, 0]);

const simulation = new Simulation(halving);
simulation.step();
simulation.step(2);
same(simulation.snapshot().runs[0]?.error, 0.125);
simulation.reset();
same(simulation.snapshot().runs[0]?.status, "running");
simulation.configure({ ...halving, stop: { tolerance: 0.25, hold: 1, relative: true } });
simulation.step(Infinity);
same(simulation.snapshot().runs[0]?.rounds, 2);

const mistake = refusal(() => simulation.configure({ ...halving, methods: [{ kind: "dgd", alpha: -1 }] }));
same(
  [mistake.code, mistake.place.startsWith("method 1"), mistake instanceof Error],
  ["invalid-input", true, true],
);
const empty = new Uint8Array();
same(refusal(() => loadMnist(empty, empty, empty, empty)).code, "invalid-input");
export const CODES: FrodoError["code"][] = [
  "too-large",
  "memory-limit",
  "unsupported-version",
  "missing-data",
  "needs-full-engine",
];

/** The mean of the objectives is (x − 2)²/2 and a constant, so an ℓ1 term of 3 for 3 agents moves the optimum to 1. */
const shrunk: Scenario = {
  version: 1,
  problem: { kind: "formula", formula: "0.5(x - i)^2", agents: 3 },
  regularizer: { kind: "l1", weight: 3 },
  stop: { rounds: 0 },
};
same(run(shrunk).optimum?.[0]?.toFixed(9), "1.000000000");

const valleys = { kind: "preset", name: "crossed-valleys", agents: 9 } as const;
for (const network of [
  { kind: "torus" },
  { kind: "barbell" },
  { kind: "small-world", neighbours: 1, probability: 0.2 },
  { kind: "scale-free", neighbours: 2 },
] satisfies Scenario["network"][]) {
  const lied = run({
    version: 1,
    problem: valleys,
    network,
    faults: { loss: 0.1, on_loss: "catch-up" },
    events: [{ round: 1, kind: "lie", agent: 9, point: [5, 5] }],
    stop: { rounds: 2 },
  });
  same(lied.runs[0]?.agents.length, 8);
}

const table = "a,y\n1,3\n2,5\n3,7\n4,9\n";
const fit = {
  kind: "data",
  table,
  label: "y",
  loss: "least-squares",
  ridge: 0,
  agents: 2,
  batch: 1,
} as const;
same(
  run({ version: 1, problem: fit, stop: { rounds: 0 } }).optimum?.map((weight) => weight.toFixed(6)),
  ["1.000000", "2.000000"],
);

const outages: Contingency[] = [1, [2, 3], { generator: 2 }];
const grid: Scenario<Contingency> = {
  version: 1,
  problem: { kind: "power-grid", case: "", outages, agents: 2, limits: "hard" },
};
same(refusal(() => run(grid)).code, "invalid-input");

console.log("the released program passes");
