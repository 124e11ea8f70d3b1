import {
  arrive,
  button,
  centre,
  expect,
  field,
  fixture,
  frodo,
  json,
  open,
  pixels,
  STILL,
  saved,
  seek,
  share,
  THESIS,
  test,
  type,
  unfold,
  verdicts,
} from "./helpers.js";

test.use(STILL);

const CROWD = {
  problem: { kind: "preset", name: "crossed-valleys", agents: 12 },
  network: { kind: "ring" },
  start: { kind: "box", low: -2, high: 2 },
  methods: ["dgd", "extra", "nids", "c-admm", "exact-diffusion", "sova"].map((kind) => ({ kind })),
};

const colours = (page) =>
  page
    .locator(".method")
    .evaluateAll((all) =>
      Object.fromEntries(all.map((one) => [one.ariaLabel, one.querySelector(".swatch").style.background])),
    );

test("on the first screen, agents start apart, the steps are equal, and the link is short", async ({
  page,
}) => {
  await arrive(page);
  const { scenario, report } = await json(page);
  expect(new Set(scenario.start.points.map(String)).size).toBe(report.runs[0].agents.length);
  expect(scenario.methods[0].alpha).toBe(scenario.methods[1].alpha);
  expect(report.runs[0].settled).toBeLessThan(report.runs[1].settled);
  expect((await share(page)).length).toBeLessThanOrEqual(250);
  await button(page, "Ill-conditioned").click();
  await expect(verdicts(page)).toContainText(["converged in 175 rounds", "converged in 775 rounds"]);
});

test("the picture names its trails, and draws a line for each link", async ({ page }) => {
  await open(page, { ...CROWD, methods: [{ kind: "nids" }] });
  await seek(page, 2);
  await button(page, "Export").click();
  await expect(async () => {
    const svg = String((await saved(page, "Heatmap of the objective, as SVG")).bytes);
    expect(svg.match(/>NIDS</g)).toHaveLength(2);
    const [, net] = svg.match(/<path d="([^"]*)" fill="none" stroke="rgba\(28,35,48,0.55\)"/);
    expect(net.match(/L/g)).toHaveLength(12);
  }).toPass();
});

test("a slow round shows its two halves", async ({ page }) => {
  await arrive(page);
  await field(page, "Speed").selectOption("1");
  await button(page, "Play").click();
  for (const words of ["Each agent takes its own step", "Neighbours average"])
    await page.waitForFunction((words) => document.querySelector(".activity")?.textContent === words, words);
  await field(page, "Speed").selectOption("30");
  await expect(page.locator(".activity")).toHaveCount(0);
});

test("an agent that is hovered over is lit in the picture, the graph and the formulas", async ({ page }) => {
  await arrive(page);
  await seek(page, 1);
  const agents = page.locator(".surface canvas").nth(2);
  await page.waitForTimeout(300);
  const before = await pixels(agents);
  await button(page, "Agent 7").hover();
  await expect(page.locator(".formula[data-lit]").getByLabel("Formula of agent 7")).toBeVisible();
  await expect.poll(() => pixels(agents)).not.toBe(before);
  await field(page, "Formula of agent 2").hover();
  await expect(page.locator(".agent[data-lit]")).toHaveAccessibleName("Agent 2");

  // One agent that takes no step stays under its start.
  await open(page, {
    problem: { kind: "formulas", agents: ["x^2 + y^2"] },
    start: { kind: "points", points: [[1, 1]] },
    methods: [{ kind: "no-memory", alpha: 0 }],
  });
  await page.mouse.move(...(await centre(button(page, "Start of all agents"))), { steps: 2 });
  await expect(page.locator(".agent[data-lit]")).toHaveCount(1);
});

test("six methods get a picture each, fit among the verdicts in order, and keep their colours", async ({
  page,
}) => {
  await open(page, CROWD);
  await expect(page.locator(".surface")).toHaveCount(6);
  const settled = (await json(page)).report.runs.map((run) => run.settled ?? Infinity);
  const titles = Object.keys(await colours(page));
  const ranked = titles.toSorted((a, b) => settled[titles.indexOf(a)] - settled[titles.indexOf(b)]);
  await expect(verdicts(page).locator("th")).toHaveText(ranked);
  await expect(verdicts(page).last()).toBeInViewport();

  const { DGD: _, ...before } = await colours(page);
  expect(new Set(Object.values(before)).size).toBe(5);
  await button(page, "Remove DGD").click();
  expect(await colours(page)).toEqual(before);
  await field(page, "Methods in the picture").selectOption("single");
  await expect(page.locator(".surface")).toHaveCount(1);
});

test("two clicks put a ring beside a complete graph, and a link keeps both", async ({ page, openAfresh }) => {
  await open(page, THESIS);
  await button(page, "Pin").click();
  await button(page, "Try a ring").click();
  for (const one of [page, await openAfresh(await share(page))]) {
    await expect(one.locator(".pane-title")).toHaveText(["Pinned: complete", "Now: ring"]);
    await expect(verdicts(one)).toContainText([/pinned converged in 175 rounds/, /biased/]);
    await expect(one.locator(".race canvas")).toHaveAttribute("aria-description", /FrODO, pinned goes from/);
  }
  await button(page, "Pin").click();
  await expect(verdicts(page)).toHaveCount(1);
});

test("the chart zooms, has a logarithmic round axis, and swaps places with the picture", async ({ page }) => {
  await open(page, {
    ...THESIS,
    methods: [{ kind: "no-memory", alpha: 0.8 }],
    stop: { rounds: 400, tolerance: 0 },
  });
  await seek(page, 0);
  await button(page, "Enlarge the chart").click();
  await expect(page.locator(".results .surface")).toBeVisible();
  const chart = page.locator(".stage .race canvas");
  const expectMiddle = (round) =>
    expect(async () => {
      const { width, height } = await chart.boundingBox();
      // The axes leave 44 px on the left and 18 on the right.
      await chart.hover({ position: { x: width / 2 + 13, y: height / 2 } });
      await expect(page.getByRole("tooltip")).toContainText(`round ${round}`, { timeout: 500 });
    }).toPass();
  await expectMiddle(200);
  await button(page, "Zoom the chart in").click();
  await expectMiddle(100);
  await button(page, "Zoom the chart out").click();
  await page.getByRole("button", { name: /^log/ }).click();
  await expectMiddle(20);
  await button(page, "Enlarge the picture").click();
  await expect(page.locator(".stage .surface")).toBeVisible();
});

test("40 agents never overlap, on any kind of graph, and a large complete one has links", async ({
  page,
}) => {
  await open(page, {
    ...CROWD,
    problem: { ...CROWD.problem, agents: 40 },
    methods: [{ kind: "nids" }],
    stop: { rounds: 5 },
  });
  const kinds = await field(page, "Graph")
    .locator("option")
    .evaluateAll((all) => all.map(({ value }) => value));
  for (const kind of kinds) {
    await field(page, "Graph").selectOption(kind);
    await page.waitForTimeout(250);
    const dots = await page
      .locator(".agent circle")
      .evaluateAll((all) => all.map((one) => [one.getCTM().e, one.getCTM().f, one.r.baseVal.value]));
    const gaps = dots.flatMap(([x, y, r], index) =>
      dots.slice(0, index).map(([u, v]) => Math.hypot(x - u, y - v) - 2 * r),
    );
    expect.soft([dots.length, Math.min(...gaps) > 0, dots[0][2] > 3], kind).toEqual([40, true, true]);
  }
  await field(page, "Graph").selectOption("complete");
  await type(page, "Number of agents", 300);
  await expect(page.getByRole("application", { name: "Graph of 300 agents" }).locator(".mesh")).toBeVisible();
});

/** What each example's sentence says, as the verdicts in their order. */
const CLAIMS = [
  ["FrODO converged in 175 rounds, but overshoots", "515", "Gradient descent converged in 775"],
  fixture("reference-rounds.json")["rosenbrock.json"].map((count) => `in ${count} rounds`),
  ["at rest 9.68"],
  ["Momentum converged", "FrODO converged", "Gradient descent converged"],
  ["stopped at the limit", "stopped at the limit"],
  ["converged"],
  ["DIGing converged", "DGD biased"],
  ["converged"],
  ["Self-healing converged", "SVL biased"],
  ["Gradient descent converged", "FrODO converged"],
  ["converged"],
  ["ECADO converged", "ADMM with a hub converged"],
];

test("every example shows what its sentence says, and has a link of at most 400 characters", async ({
  page,
}) => {
  await arrive(page);
  for (const [index, claims] of CLAIMS.entries()) {
    await button(page, "Examples").click();
    await expect(page.locator(".examples button")).toHaveCount(CLAIMS.length);
    await page.locator(".examples button").nth(index).click();
    await expect(verdicts(page)).toContainText(claims);
    expect.soft((await share(page)).length, `example ${index + 1}`).toBeLessThanOrEqual(400);
  }
});

test("a large ring of the thesis's problem says why its size does not show", async ({ page }) => {
  await open(page, { ...THESIS, problem: { ...THESIS.problem, agents: 12 }, network: { kind: "ring" } });
  await expect(verdicts(page)).toContainText("at rest 9.68");
  await expect(page.getByRole("region", { name: "Network" })).toContainText("objectives repeat");
});

test("an undo gives a slider its range back, and a link's buttons stay inside their card", async ({
  page,
}) => {
  await open(page, THESIS);
  const notch = await field(page, "Step size α").inputValue();
  await type(page, "Step size α, as a number", 1e9);
  await button(page, "Undo").click();
  await expect(field(page, "Step size α")).toHaveValue(notch);
  await button(page, "Link between 1 and 2").press("Enter");
  const [card, remove] = await Promise.all(
    [page.locator(".inspector"), button(page, "Remove")].map((one) => one.boundingBox()),
  );
  expect(remove.x + remove.width).toBeLessThanOrEqual(card.x + card.width);
});

test("the forbidden optimum's example ends on its disc's rim", () => {
  const { scenario } = fixture("../www/explore/examples/examples.json").find(
    (one) => one.scenario.constraints,
  );
  const [[{ centre, radius }], { optimum }] = [scenario.constraints, frodo(["run", "-"], scenario)];
  expect(Math.hypot(optimum[0] - centre[0], optimum[1] - centre[1])).toBeCloseTo(radius, 6);
});

test("a pinned run names a graph's option and the round limit when they differ", async ({ page }) => {
  await open(page, { ...THESIS, network: { kind: "random", probability: 0.9 }, stop: { rounds: 50 } });
  await button(page, "Pin").click();
  await unfold(page, "Weights and options");
  await type(page, "Link chance, as a number", 0.8);
  await unfold(page, "Starts, stopping and JSON");
  await type(page, "Round limit", 60);
  await expect(page.locator(".pane-title")).toHaveText([
    "Pinned: link chance 0.9, round limit 50",
    "Now: link chance 0.8, round limit 60",
  ]);
});
