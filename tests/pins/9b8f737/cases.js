/** What is pinned of the release 9b8f737: for each file, its scenarios and studies by name. `schema` is the release's own. */

import { base, CHANGES, CURVED, FAULTS, forRounds, options, timed, VALLEYS } from "../building.js";

/** One method for each way of using the exchange and the state. */
const USERS = ["frodo", "frodo-tracking", "diging", "push-diging", "esom", "c-admm", "self-healing", "ecado"];

function* methods(schema) {
  for (const described of schema.properties.methods.items.oneOf) {
    const kind = described.properties.kind.const;
    const methods = [{ kind }];
    yield [`${kind} to its end`, { ...base, methods }];
    yield [`${kind} on curved objectives`, forRounds(12, { problem: CURVED, methods })];
    yield [`${kind} on one-way links`, forRounds(12, { network: { kind: "lattice" }, methods })];
    for (const [name, choice] of options(described))
      yield [`${kind} with ${name} ${choice}`, forRounds(12, { methods: [{ kind, [name]: choice }] })];
  }
  const constraints = [
    { kind: "box", low: [0.5, -1], high: [2, 1] },
    { kind: "ball", centre: [1, 1], radius: 1 },
    { kind: "half-space", normal: [1, 1], offset: -1, agent: 2 },
  ];
  for (const constraint of constraints)
    for (const kind of ["dda", "next", "c-admm"])
      yield [
        `${kind} in a ${constraint.kind}`,
        forRounds(12, { constraints: [constraint], methods: [{ kind }] }),
      ];
}

function* faults() {
  for (const faults of FAULTS)
    for (const kind of USERS)
      yield [
        `${kind} with ${Object.entries(faults).join(" ")}`,
        forRounds(20, { faults, methods: [{ kind }] }),
      ];
}

function* events() {
  for (const changes of CHANGES) {
    const events = timed(changes);
    for (const kind of USERS)
      yield [
        `${kind} with ${changes.map(({ kind }) => kind)}`,
        forRounds(16, { events, methods: [{ kind }] }),
      ];
  }
  for (const set of [{ alpha: 0.1 }, { memory: 3 }, { kernel: "compressed" }]) {
    const events = [{ round: 8, kind: "parameters", method: 1, set }];
    yield [`frodo with a new ${Object.keys(set)}`, forRounds(16, { events })];
  }
}

/** These were Rust in the first release, and are rule files now. */
function* rules() {
  const kinds = "dgd subgradient-push dda extra nids exact-diffusion diging push-diging push-pull pi".split(
    " ",
  );
  const race = (fields, own = {}) =>
    forRounds(16, { methods: kinds.map((kind) => ({ kind, ...own })), ...fields });
  for (const faults of FAULTS) yield [`rules with ${Object.entries(faults).join(" ")}`, race({ faults })];
  for (const changes of CHANGES)
    yield [`rules with ${changes.map(({ kind }) => kind)}`, race({ events: timed(changes) })];
  yield [
    "rules with an agent away from a complete graph",
    race({ network: { kind: "complete" }, events: timed(CHANGES[1]) }),
  ];
  yield ["rules with a step and a power", race({}, { alpha: 0.1, schedule: "diminishing", power: 0.8 })];
  const set = { alpha: 0.05, schedule: "diminishing" };
  yield [
    "rules with a new schedule",
    race({ events: kinds.map((_, at) => ({ round: 8, kind: "parameters", method: at + 1, set })) }),
  ];
}

function* networks(schema) {
  const { kind: kinds, weights: rules } = schema.properties.network.properties;
  const on = (network, seed = 3) =>
    forRounds(4, { seed, problem: { ...VALLEYS, agents: 9 }, network, methods: [{ kind: "push-pull" }] });
  for (const kind of kinds.enum.filter((kind) => kind !== "edges"))
    for (const weights of rules.enum.filter((rule) => rule !== "custom"))
      yield [`${kind} with ${weights} weights`, on({ kind, weights })];
  for (const seed of [0, 1, 2 ** 53 - 1]) {
    yield [`random from the seed ${seed}`, on({ kind: "random", probability: 0.25 }, seed)];
    yield [`random and directed from the seed ${seed}`, on({ kind: "random", directed: true }, seed)];
    yield [`geometric from the seed ${seed}`, on({ kind: "geometric" }, seed)];
  }
  const edges = Array.from({ length: 9 }, (_, at) => [at + 1, ((at + 1) % 9) + 1, 0.1 + at / 50]);
  for (const directed of [false, true])
    yield [`custom, directed ${directed}`, on({ kind: "edges", weights: "custom", edges, directed })];
}

function* problems(schema) {
  const plain = { version: 1, seed: 3, methods: [{ kind: "dgd" }], stop: { rounds: 3, tolerance: 0 } };
  for (const described of schema.properties.problem.oneOf.filter(({ properties }) => properties.name)) {
    const problem = { kind: "preset", name: described.properties.name.const };
    yield [problem.name, { ...plain, problem }];
    yield [`${problem.name} with three agents`, { ...plain, seed: 4, problem: { ...problem, agents: 3 } }];
    for (const [name, choice] of options(described))
      yield [`${problem.name} with ${name} ${choice}`, { ...plain, problem: { ...problem, [name]: choice } }];
  }
  const table = "a,b,site,y\n1,20,n,0\n2,50,s,1\n4,30,n,1\n3,10,s,0\n5,40,n,1\n0,35,s,0";
  for (const [name, choice] of options(
    schema.properties.problem.oneOf.find(({ properties }) => properties.table),
  )) {
    const problem = { kind: "data", table, label: "y", group: "site", agents: 2, [name]: choice };
    yield [`a table with ${name} ${choice}`, { ...plain, problem }];
  }
  const problem = { kind: "preset", name: "random-quadratics", agents: 4, dimension: 3 };
  for (const seed of [0, 1, 2 ** 53 - 1])
    for (const start of [{ kind: "circle" }, { kind: "box" }, { kind: "box", low: 2, high: 5 }])
      yield [`starts ${Object.values(start)} from the seed ${seed}`, { ...plain, seed, problem, start }];
  yield ["every default", { version: 1, problem: VALLEYS }];
}

function* studies() {
  const scenario = forRounds(10, { methods: [{ kind: "frodo", alpha: 0.3, beta: 0.1 }, { kind: "nids" }] });
  const study = (fields) => ({ version: 1, scenario, samples: 3, ...fields });
  for (const draw of [
    { set: "alpha", low: 0.1, high: 0.5 },
    { set: "alpha", kind: "log-uniform", low: 0.001, high: 0.5 },
    { set: "memory", kind: "integers", low: 2, high: 8 },
    { set: "alpha", low: 0.5, high: 1.5, times: "alpha" },
    { set: "beta", low: 1.5, high: 2.5, divides: "alpha" },
    { set: "method2.alpha", low: 0.1, high: 0.5 },
    { set: "faults.loss", low: 0, high: 0.5 },
    { set: "agent2_y", low: -3, high: 3 },
  ])
    yield [`the draw ${Object.values(draw)}`, study({ draws: [draw] })];
  const sweeps = [
    { kind: "range", set: "alpha", low: 0.01, high: 0.5, steps: 3, logarithmic: true },
    { kind: "values", set: "network.kind", values: ["star", "random"] },
  ];
  yield ["sweeps", study({ samples: 1, sweeps })];
  yield ["a table", study({ table: { columns: ["lambda"], rows: [[0.1], [0.5], [0.9]] } })];
  for (const name of ["frodo-starts", "frodo-circle", "frodo-rosenbrock", "topology", "packet-loss"])
    yield [name, name];
}

export const FILES = { methods, faults, events, rules, networks, problems, studies };
