/** Rounds on real data. It runs only when it is named, with the path of LIBSVM's a9a in A9A. */

import { readFileSync } from "node:fs";
import { faster, forRounds, frodo, mustAgree, python, race, turns, within } from "./measure.js";

const AGENTS = 20;
const WIDTH = 124;

export async function a9a(browser) {
  if (!process.env.A9A) throw new Error("Set A9A to the path of LIBSVM's file a9a.");
  const table = readFileSync(process.env.A9A, "utf8");
  const rows = table
    .trim()
    .split("\n")
    .map((line) => {
      const [label, ...entries] = line.trim().split(" ");
      return [Number(label), entries.map((entry) => Number.parseInt(entry, 10))];
    });
  const start = Array.from({ length: WIDTH }, (_, index) => Math.sin(index) / 4);
  const scenario = (method, rounds) =>
    forRounds(
      {
        problem: { kind: "data", table, label: "label", agents: AGENTS },
        network: { kind: "ring" },
        start: { kind: "points", points: [start] },
        methods: [method],
      },
      rounds,
    );
  const nids = scenario({ kind: "nids" }, 1e6);
  const native = (threads) => turns([nids], { rounds: 10, threads: [threads] })[0];
  const inChromium = (page) =>
    page.evaluate(async (scenario) => {
      const api = await import("/dist/api/frodo.js");
      await api.default();
      const simulation = new api.Simulation(scenario);
      const times = Array.from({ length: 101 }, () => {
        const began = performance.now();
        simulation.step(10);
        return (performance.now() - began) / 10;
      });
      return { time: times.sort((a, b) => a - b)[50], run: simulation.snapshot().runs[0] };
    }, nids);
  const [one, two, chromium, scipy] = await race(
    [
      () => native(1),
      () => native(2),
      () => browser.visit("", inChromium),
      () => python("sparse_gradient.py", { agents: AGENTS, width: WIDTH, rows, start, rounds: 300 }),
    ],
    3,
  );
  const gradient = scenario({ kind: "rule", text: "round:\n x = grad(x)" }, 1);
  mustAgree(
    "a9a",
    JSON.parse(frodo(["run", "-", "--json"], gradient).output).runs[0].states,
    scipy.result,
    1e-9,
  );
  for (const { run } of [two, chromium]) mustAgree("The bits on a9a", run.states, one.run.states, 0);

  const bare = { ...scenario({ kind: "nids" }, 1), start: undefined };
  bare.problem.table = undefined;
  const fromFile = () => frodo(["run", "-", "--json", "--threads", "1", "--data", process.env.A9A], bare);
  const { optimum } = JSON.parse(fromFile().output);
  const [first, scikit] = await race(
    [fromFile, () => python("fit.py", { file: process.env.A9A, optimum })],
    3,
  );
  const alone = [scipy.time, "SciPy's gradient alone"];
  return [
    faster("A NIDS round on a9a, 20 agents on a ring, natively on one thread", [one.time, "ms"], alone, 2),
    faster("The same on two", [two.time, "ms"], alone, 2),
    within("The same in Chromium", [chromium.time, "ms"], [one.time, "our native build on one thread"], 2),
    faster(
      "From that file to the first round",
      [first.time, "ms"],
      [scikit.time, `scikit-learn's ${scikit.solver}`],
      1,
    ),
  ];
}
