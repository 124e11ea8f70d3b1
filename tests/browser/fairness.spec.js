import {
  button,
  expect,
  field,
  frodo,
  json,
  open,
  STILL,
  share,
  test,
  type,
  verdictOf,
  verdicts,
} from "./helpers.js";

test.use(STILL);

const RING = {
  problem: { kind: "preset", name: "crossed-valleys", agents: 12 },
  network: { kind: "ring" },
  start: { kind: "circle", radius: 2.5 },
  methods: [{ kind: "diging" }, { kind: "next" }, { kind: "push-pull" }, { kind: "c-admm" }],
};

const tags = (page) => page.getByRole("region", { name: "Methods" }).locator(".tag");
const standings = (page) => page.getByRole("table", { name: "Ranking" }).locator("tbody tr");

test("slow defaults are pointed out, one click tunes one method and another the rest", async ({
  page,
  openAfresh,
}) => {
  await open(page, RING);
  await expect(tags(page)).toHaveText(["defaults", "defaults", "defaults", "defaults"]);
  await expect(verdictOf(page, "DIGing")).toContainText(/7278 rounds.*tuned, it takes 1[56]\d/);
  await expect(button(page, "Apply to all 3")).toBeVisible();
  await button(page, "Apply tuning to DIGing").click();
  await expect(verdictOf(page, "DIGing")).toHaveText(/converged in 1[56]\d rounds$/);
  await button(page, "Apply to all 2").click();
  await expect(verdicts(page)).toHaveText([
    /in 91 rounds$/,
    /in 1[56]\d rounds$/,
    /in 1[56]\d rounds$/,
    /in 1[56]\d rounds$/,
  ]);
  await expect(tags(await openAfresh(await share(page)))).toHaveText(["tuned", "tuned", "tuned", "defaults"]);
  await type(page, "Step size α, as a number", 0.1);
  await type(page, "Seed", 5);
  await expect(tags(page)).toHaveText(["custom", "tuned earlier", "tuned earlier", "defaults"]);
});

test("a problem typed by hand is ranked as on the command line, and any row joins the race", async ({
  page,
}) => {
  await open(page, { problem: { kind: "formulas", agents: ["x^2", "y^2"] }, stop: { rounds: 500 } });
  await field(page, "Formula of agent 1").fill("(x - 1)^2 + 0.1(y - 2)^2");
  await field(page, "Formula of agent 2").fill("cosh(x + y)");
  await field(page, "Formula of agent 2").blur();
  const { scenario } = await json(page);
  await button(page, "Rank").click();
  await expect(page.getByRole("dialog")).toContainText("Ranked ", { timeout: 60_000 });
  const { runs } = frodo(["rank", "-"], scenario);
  await expect(page.getByRole("dialog")).toContainText(`Ranked ${runs.length} methods.`);
  const column = async (index) =>
    (await standings(page).locator(`td:nth-of-type(${index}):not([colspan])`).allTextContents()).filter(
      (text) => /\d/.test(text),
    );
  const counts = (name) =>
    runs
      .flatMap(({ lasting }) => lasting?.[name] ?? [])
      .sort((a, b) => a - b)
      .map((count) => count.toLocaleString("en"));
  expect(await column(1)).toEqual(counts("rounds"));
  await button(page, "Gradients").click();
  expect(await column(3)).toEqual(counts("gradients"));

  await button(page, "Race NIDS").click();
  await expect(button(page, "Race NIDS")).toBeDisabled();
  await button(page, "Close").click();
  await expect(tags(page)).toHaveText(["defaults", "tuned"]);
  expect((await json(page)).report.runs[1].settled).toBe(runs.find(({ kind }) => kind === "nids").settled);
});

test("a ranking leaves out what does not suit, and keeps its rows when it is cancelled", async ({ page }) => {
  await open(page, {
    ...RING,
    network: { kind: "directed-ring" },
    stop: { rounds: 1_000_000 },
    methods: [{ kind: "cgd" }],
  });
  if (await button(page, "Run it").isVisible()) await button(page, "Run it").click();
  await button(page, "Rank").click();
  await expect(standings(page).first()).toBeVisible();
  await button(page, "Cancel").click();
  await expect(page.getByRole("dialog")).toContainText(/Stopped after \d+ of/);
  await expect(standings(page).first()).toBeVisible();
  await page.getByText(/^Left out/).click();
  await expect(page.getByText(/^EXTRA. It needs an undirected graph/)).toBeVisible();
});

test("a run that does not stay is not called converged, and the offered remedy mends it", async ({
  page,
}) => {
  await open(page, {
    problem: { kind: "preset", name: "rotated-valley", agents: 20 },
    network: { kind: "random", directed: true, probability: 0.3 },
    methods: [{ kind: "frodo-tracking" }],
    faults: { loss: 0.2 },
  });
  await expect(verdicts(page)).toContainText(
    /touched the tolerance in round 988, and did not stay.*rest 0.019/,
  );
  await button(page, "Let lost shares catch up").click();
  await expect(verdicts(page)).toContainText("converged in");
});

test("a start within the tolerance is warned of once, with a relative tolerance on offer", async ({
  page,
}) => {
  const methods = [0.25, 0.4].map((alpha) => ({ kind: "no-memory", alpha }));
  await open(page, { problem: { kind: "formulas", agents: ["(x - 0.001)^2"] }, methods });
  await expect(page.getByText("says little")).toHaveCount(1);
  await button(page, "Use a relative tolerance").click();
  await expect(verdictOf(page, "Gradient descent")).toContainText("converged in 10 rounds");
  await expect(page.getByText("says little")).toHaveCount(0);
});

test("a lower point that a run finds becomes the page's optimum too", async ({ page }) => {
  await open(page, {
    problem: { kind: "formulas", agents: ["0.5x^2 - 100exp(-((x+7.3)/0.00001)^2)"] },
    start: { kind: "points", points: [[10]] },
    methods: [0.5, 1.73].map((alpha) => ({ kind: "no-memory", alpha })),
  });
  await expect(verdicts(page).first()).toContainText("stationary at a local minimum");
  expect((await json(page)).report.optimum[0]).toBeCloseTo(-7.3, 9);
});

test("the chart can count bits, Hessians and local solves", async ({ page }) => {
  await open(page, { ...RING, methods: [{ kind: "c-admm" }] });
  const [run] = (await json(page)).report.runs;
  for (const [axis, unit] of [
    ["bits", "bits sent"],
    ["hessians", "Hessians"],
    ["solves", "local solves"],
  ]) {
    await field(page, "Horizontal axis").selectOption(axis);
    const { x, y, width, height } = await page.locator(".race .chart").boundingBox();
    await page.mouse.move(x + width / 2, y + height / 2, { steps: 2 });
    await expect(page.getByRole("tooltip")).toContainText(unit);
    const count = Number((await page.getByRole("tooltip").locator("b").textContent()).split(": ")[1]);
    expect(Math.abs(count / run[axis] - 0.45)).toBeLessThan(0.15);
  }
});
