import { expect, fixture, frodo, open, runInBrowser, STILL, THESIS, test } from "./helpers.js";

test.use(STILL);

test("all 15 reference round counts are exact in the browser", async ({ page }) => {
  await open(page);
  const reference = Object.entries(fixture("reference-rounds.json"));
  expect(reference.flatMap(([, counts]) => counts)).toHaveLength(15);
  for (const [file, counts] of reference) {
    const { runs } = await runInBrowser(page, fixture(`scenarios/${file}`));
    expect(runs.map((run) => [run.status, run.rounds])).toEqual(counts.map((count) => ["converged", count]));
  }
  const [plain, tracking] = (await runInBrowser(page, fixture("scenarios/ring-bias.json"))).runs;
  expect([plain.status, plain.error.toFixed(2), tracking.rounds]).toEqual(["biased", "9.68", 175]);
});

test("run() returns what the command line prints, bit for bit", async ({ page }) => {
  await open(page);
  const diverging = {
    version: 1,
    problem: { kind: "formulas", agents: ["exp(x^2) + x"] },
    methods: [{ kind: "frodo", alpha: 40 }],
  };
  for (const scenario of [fixture("formats/scenario-v1.json"), diverging]) {
    expect(await runInBrowser(page, scenario)).toEqual(frodo(["run", "-"], scenario));
  }
});

test("a Simulation steps, resets and survives bad input, under the package's name", async () => {
  const { default: init, run, Simulation } = await import("frodo-playground");
  const scenario = { version: 1, ...THESIS };
  await init();
  const simulation = new Simulation(scenario);
  const atStart = simulation.snapshot();
  simulation.step(10);
  const midway = simulation.snapshot();
  expect(midway.runs[0]).toMatchObject({ status: "running", rounds: 10 });

  expect(() => simulation.configure({ ...scenario, colour: 1 })).toThrow('unknown field "colour"');
  expect(() => simulation.configure({ ...scenario, seed: Number.NaN })).toThrow("seed");
  expect(() => simulation.configure(undefined)).toThrow("expected an object");
  for (const rounds of [-1, 0.5, "3"]) expect(() => simulation.step(rounds)).toThrow("whole number");
  expect(simulation.snapshot()).toEqual(midway);

  simulation.step(2 ** 40);
  expect(simulation.snapshot()).toEqual(run(scenario));
  simulation.reset();
  expect(simulation.snapshot()).toEqual(atStart);
  simulation.configure({ version: 1, problem: { kind: "formulas", agents: ["(x - 3)^2"] } });
  expect(simulation.snapshot().optimum).toEqual([3]);
});

test("a Simulation can be configured again after a trap, and leaves a newer one alone", async () => {
  const { default: init, Simulation } = await import("frodo-playground");
  const centredAt = (x) => ({ version: 1, problem: { kind: "formulas", agents: [`(x - ${x})^2`] } });
  await init();
  const earlier = new Simulation(centredAt(1));
  const toJSON = () => {
    throw new WebAssembly.RuntimeError("unreachable");
  };
  expect(() => earlier.configure({ toJSON })).toThrow("unreachable");
  const newer = new Simulation(centredAt(2));
  earlier.configure(centredAt(3));
  expect([newer, earlier].map((one) => one.snapshot().optimum)).toEqual([[2], [3]]);
});

test("an error has a code and a place", async () => {
  const { default: init, run, Simulation } = await import("../../dist/api/frodo.js?not-yet-initialized");
  const scenario = { version: 1, problem: { kind: "preset", name: "saddle" } };
  const refuses = (act, code, place) => expect(act).toThrow(expect.objectContaining({ code, place }));
  refuses(() => run(scenario), "not-initialized", "engine");
  await init();
  refuses(() => run({ ...scenario, version: 2 }), "unsupported-version", "version");
  refuses(
    () => run({ ...scenario, methods: [{ kind: "dgd", alpha: -1 }] }),
    "invalid-input",
    "method 1, step size (alpha)",
  );
  refuses(() => new Simulation(scenario).step(-1), "invalid-input", "rounds");
  const problem = { ...scenario.problem, agents: 10_000 };
  refuses(() => run({ version: 1, problem, faults: { loss: 0.1 } }), "memory-limit", "scenario");
});
