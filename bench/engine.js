/** The engine on small problems, beside hand-written loops. */

import {
  brief,
  FRODO,
  faster,
  forRounds,
  frodo,
  mustAgree,
  nativeRound,
  python,
  race,
  within,
} from "./measure.js";

const FRACTIONAL = { kind: "frodo", alpha: 0.8, beta: 0.4, lambda: 0.15, memory: 90 };
const THESIS = {
  problem: { kind: "preset", name: "ill-conditioned" },
  start: { kind: "points", points: [[-1.5, 1]] },
  methods: [FRACTIONAL],
};
const FORMULAS = [
  "0.5*(2-x)^2 + 0.005*y^2",
  "0.5*(2+x)^2 + 0.005*y^2",
  "0.5*x^2 + 0.005*(2-y)^2",
  "0.5*x^2 + 0.005*(2+y)^2",
];
const ROUNDS = 1_000_000;

export function rounds(browser) {
  const typed = { ...THESIS, problem: { kind: "formulas", agents: FORMULAS } };
  return browser.visit("", async (page) => {
    const ours = (scenario, count) =>
      page.evaluate(
        async (scenario) => {
          const api = await import("/dist/api/frodo.js");
          await api.default();
          const began = performance.now();
          return { result: api.run(scenario).runs[0].states[0], time: performance.now() - began };
        },
        forRounds(scenario, count),
      );
    const peer = (count) =>
      page.evaluate(async (count) => {
        const { frodo } = await import("/bench/peers/loop.js");
        const began = performance.now();
        return { result: frodo([-1.5, 1], count), time: performance.now() - began };
      }, count);
    for (const scenario of [THESIS, typed])
      mustAgree("FrODO's loop", (await ours(scenario, 200)).result, (await peer(200)).result, 1e-12);
    const times = await race([() => ours(THESIS, ROUNDS), () => ours(typed, ROUNDS), () => peer(ROUNDS)]);
    const [preset, formulas, loop] = times.map(({ time }) => (1e6 * time) / ROUNDS);
    const [native] = await race([() => nativeRound(THESIS, 5 * ROUNDS)]);
    return [
      faster("A FrODO round through `run()` in Chromium", [preset, "ns"], [loop, "a JavaScript loop"], 3),
      within("The same with typed formulas", [formulas, "ns"], [preset, "the preset"], 1.5),
      within("The same in the browser", [preset, "ns"], [1e6 * native.time, "our native build"], 2),
    ];
  });
}

export function study(browser) {
  const { study } = JSON.parse(frodo(["study", "frodo-rosenbrock", "--samples", "1", "--json"]).output);
  return browser.visit("", async (page) => {
    const ours = () =>
      page.evaluate(
        async (json) => {
          const wasm = await import("/www/generated/frodo.js");
          await wasm.default();
          const [began, tally] = [performance.now(), new wasm.Tally(json)];
          const trials = Array.from({ length: 100 }, (_, trial) => tally.run(trial));
          for (const trial of trials) tally.add(trial);
          const result = tally.summary("rounds").groups.map((group) => group.values);
          const time = performance.now() - began;
          return { time, result, scenarios: trials.map((_, trial) => tally.scenarioOf(trial + 1)) };
        },
        JSON.stringify({ ...study, samples: 100 }),
      );
    const { scenarios } = await ours();
    const samples = scenarios.map(({ methods, seed }) => {
      // A run of no rounds ends at the mean of the starts, which is all that the peer needs of them.
      const { runs } = JSON.parse(
        frodo(["run", "-", "--json"], forRounds({ ...study.scenario, seed }, 0)).output,
      );
      return { ...methods[0], start: runs[0].states[0] };
    });
    const [own, numpy] = await race([ours, () => python("rosenbrock.py", samples)], 3);
    mustAgree("The Rosenbrock study", own.result, numpy.result, 0);
    const total = brief(own.result.flat().reduce((sum, count) => sum + count) / 1e6);
    return [
      faster(
        `The Rosenbrock study, ${total} million rounds, in Chromium on one thread`,
        [own.time, "ms"],
        [numpy.time, "NumPy"],
        3,
      ),
    ];
  });
}

export async function nids() {
  const agents = Array.from({ length: 100 }, (_, agent) => ({
    a: [
      [2 + Math.sin(agent), 0.5],
      [0.5, 3 + Math.cos(agent)],
    ],
    b: [Math.sin(3 * agent), agent / 50],
  }));
  const scenario = {
    problem: { kind: "quadratics", agents },
    network: { kind: "ring" },
    methods: [{ kind: "nids", alpha: 0.2 }],
  };
  const peer = (script, rounds) => python(script, { agents, alpha: 0.2, rounds });
  const [ours, tvopt, numpy] = await race(
    [() => nativeRound(scenario, 200_000), () => peer("nids.py", 200), () => peer("nids_numpy.py", 20_000)],
    3,
  );
  const { states } = JSON.parse(frodo(["run", "-", "--json"], forRounds(scenario, 200)).output).runs[0];
  for (const { result } of [tvopt, peer("nids_numpy.py", 200)]) mustAgree("NIDS", states, result, 1e-10);
  const own = [1000 * ours.time, "µs"];
  return [
    faster("A NIDS round, 100 agents on a ring, natively", own, [(1000 * tvopt.time) / 200, "tvopt"], 100),
    faster("The same", own, [(1000 * numpy.time) / 20_000, "NumPy"], 1),
  ];
}

export async function growth() {
  const sized = (agents, dimension) => ({
    problem: { kind: "preset", name: "random-quadratics", agents, dimension },
    network: { kind: "ring" },
    methods: [{ kind: "frodo", alpha: 0.01, beta: 0.005, memory: 90 }],
  });
  const bytes = (scenario) =>
    python("peak.py", { command: [FRODO, "run", "-", "--threads", "1"], input: forRounds(scenario, 120) });
  const floor = bytes(sized(2, 2));
  const measure = async ([agents, dimension]) => {
    const [scenario, numbers] = [sized(agents, dimension), agents * dimension];
    const [{ time }] = await race([() => nativeRound(scenario, Math.max(400, 4e7 / numbers))], 3);
    return {
      name: `${agents.toLocaleString("en")} agents in ${dimension} dimensions`,
      time: (1e6 * time) / numbers,
      memory: (bytes(scenario) - floor) / numbers,
    };
  };
  const [base, rows] = [await measure([100, 10]), []];
  for (const size of [
    [1000, 10],
    [10_000, 10],
    [100, 100],
    [1000, 100],
    [10_000, 100],
  ]) {
    const { name, time, memory } = await measure(size);
    rows.push(
      within(`${name}: time for each number`, [time, "ns"], [base.time, base.name], 1.5),
      within("Its memory for each number", [memory, "bytes"], [base.memory, base.name], 1.5),
    );
  }
  return rows;
}
