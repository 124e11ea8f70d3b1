import {
  arrive,
  button,
  centre,
  drag,
  expect,
  field,
  fixture,
  json,
  KINDS,
  open,
  pixels,
  seek,
  THESIS,
  test,
  type,
  unfold,
  verdicts,
} from "./helpers.js";

const layer = (page, index) => page.locator(".surface canvas").nth(index);

test("the first screen is a race under way, and fits without scrolling", async ({ page }) => {
  await arrive(page);
  await expect(button(page, "Pause")).toBeVisible();
  await expect(field(page, "Round")).not.toHaveValue("0");
  await expect(verdicts(page)).toHaveText([
    /^1 FrODO converged in \d+ rounds/,
    /^2 Gradient descent converged in \d+ rounds/,
  ]);
  await expect(page.getByText("This race is not tuned")).toBeVisible();
  const overflows = await page
    .locator("html, .column")
    .evaluateAll((boxes) => boxes.map((box) => box.scrollHeight - box.clientHeight));
  expect(overflows).toEqual([0, 0, 0]);
});

test("the thesis's race gives the reference counts, and tells of FrODO's overshoot", async ({ page }) => {
  await open(page);
  await expect(verdicts(page)).toContainText([175, 515, 775].map((count) => `converged in ${count} rounds`));
  await expect(verdicts(page).first()).toContainText("overshoots, and converges for good in 260 rounds");
});

test("clicking the view that is on show leaves the race running", async ({ page }) => {
  await open(page, { ...THESIS, stop: { rounds: 100_000, tolerance: 0 } });
  await button(page, "Explore").click();
  await expect(button(page, "Pause")).toBeVisible();
});

test("the page gives the reference counts for Rosenbrock, from the gallery", async ({ page }) => {
  await open(page);
  await button(page, "Rosenbrock").click();
  const counts = fixture("reference-rounds.json")["rosenbrock.json"];
  await expect(verdicts(page)).toContainText(counts.map((count) => `converged in ${count} rounds`));
});

test("every problem of the gallery opens, and none diverges", async ({ page }) => {
  await open(page);
  const choices = await page.locator(".gallery button").all();
  expect(choices.length).toBeGreaterThanOrEqual(9);
  for (const choice of choices) {
    await choice.click();
    await expect(choice).toHaveAttribute("aria-pressed", "true");
    const { report } = await json(page);
    expect(report.runs.map((run) => run.status)).not.toContain("diverged");
  }
});

test("the timeline steps, rewinds to the same picture, and stops at the end", async ({ page }) => {
  await open(page, THESIS);
  await button(page, "Reset").click();
  await expect(field(page, "Round")).toHaveValue("0");
  await button(page, "Step").click();
  await expect(field(page, "Round")).toHaveValue("1");
  await seek(page, 30);
  await page.waitForTimeout(300);
  const atThirty = await pixels(layer(page, 2));
  await field(page, "Speed").selectOption("1000");
  await button(page, "Play").click();
  await expect.poll(() => pixels(layer(page, 2))).not.toBe(atThirty);
  await expect(button(page, "Play")).toBeVisible();
  await seek(page, 30);
  await expect.poll(() => pixels(layer(page, 2))).toBe(atThirty);
});

test("dragging a start or a slider redraws the run before letting go, and undoes as one step", async ({
  page,
}) => {
  await open(page, THESIS);
  // The faint trails are those of rounds to come, so the run must not play to its end.
  await seek(page, 1);
  const handles = [button(page, "Start of all agents"), field(page, "Memory gain β")];
  for (const handle of handles) {
    const [x, y] = await centre(handle);
    const before = await pixels(layer(page, 1));
    await drag(page, [x, y], [x - 25, y + 90], async () => {
      await expect(verdicts(page)).not.toContainText("in 175 rounds");
      await expect.poll(() => pixels(layer(page, 1))).not.toBe(before);
    });
    const [{ headline: dragged }] = (await json(page)).report.runs;
    await button(page, "Undo").click();
    await expect(verdicts(page)).toContainText("in 175 rounds");
    await page.keyboard.press("Control+Shift+Z");
    await expect(verdicts(page).locator("p").first()).toHaveText(dragged);
    await page.keyboard.press("Control+Z");
    await expect(verdicts(page)).toContainText("in 175 rounds");
  }
});

test("a slider and its number field agree, and refuse what a link would", async ({ page }) => {
  await open(page, THESIS);
  await type(page, "Step size α, as a number", "0,25");
  await expect(field(page, "Step size α")).toHaveAttribute("aria-valuetext", "0.25");
  await type(page, "Memory length T, as a number", 2);
  await field(page, "Memory length T").press("ArrowRight");
  await expect(field(page, "Memory length T, as a number")).toHaveValue("3");
  await type(page, "Step size α, as a number", "−1");
  await expect(page.getByRole("alert")).toContainText(
    "Method 1, step size (alpha): expected a number of 0 or more",
  );
  await type(page, "Memory length T, as a number", "1,000");
  await expect(page.getByRole("alert")).toContainText("decimals or thousands");
  expect((await json(page)).scenario.methods[0]).toMatchObject({ alpha: 0.25, memory: 3 });
});

test("a number that is being typed outlasts a new default, and one that is left unchanged does not", async ({
  page,
}) => {
  await open(page, { problem: { kind: "preset", name: "crossed-valleys" }, methods: [{ kind: "frodo" }] });
  const [alpha, beta] = ["Step size α", "Memory gain β"].map((name) => field(page, `${name}, as a number`));
  const before = await alpha.inputValue();
  await alpha.press("End");
  for (const key of ["1", "Backspace"]) await alpha.press(key);
  await beta.fill("0.05");
  // The focus stays where it is, as when the worker answers an earlier edit.
  await field(page, "Graph").selectOption("path");
  await expect(alpha).not.toHaveValue(before);
  await beta.press("Enter");
  expect((await json(page)).scenario.methods).toEqual([{ kind: "frodo", beta: 0.05 }]);
});

test("a diverged run says why, and leaves the others their scale", async ({ page }) => {
  await open(page, {
    ...THESIS,
    start: { kind: "points", points: [[1, 1]] },
    methods: [
      { kind: "no-memory", alpha: 0.8 },
      { kind: "frodo", alpha: 3 },
    ],
  });
  await expect(verdicts(page).nth(1)).toContainText(/diverged at round \d+.*Try smaller steps/);
  await seek(page, 0);
  // The first method's line runs from the top of the chart to the bottom.
  const share = await page.locator(".race canvas").evaluate((canvas) => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const rows = new Set();
    for (let at = 0; at < data.length; at += 4)
      if (data[at] < 40 && data[at + 2] > 160) rows.add(Math.floor(at / 4 / canvas.width));
    return rows.size / canvas.height;
  });
  expect(share).toBeGreaterThan(0.65);
});

test("a problem typed by hand runs, and a mistake is pointed at without losing anything", async ({
  page,
}) => {
  await open(page);
  await button(page, "Type your own").click();
  await field(page, "Formula of agent 1").fill("(x − 1)² + 1/2y^2");
  await expect(page.locator(".formula mfrac")).toBeVisible();
  await field(page, "Formula of agent 2").fill("(x - 3)^2 + (y - 3)^2");
  await field(page, "Formula of agent 2").fill("<b>sin(x");
  await expect(page.locator(".formula.wrong")).toContainText(
    'At character 1, expected a number, a name or an operator, but found "<"',
  );
  await expect(page.locator(".formula b")).toHaveCount(0);
  const { report } = await json(page);
  expect(report.optimum).toEqual([2, 2]);
  expect(report.runs.map((run) => run.status)).toEqual(["converged", "converged", "converged"]);
  await page.reload();
  await expect(field(page, "Formula of agent 2")).toHaveValue("<b>sin(x");
});

test("the heatmap marks where a formula is undefined, and a run that goes there says so", async ({
  page,
}) => {
  const start = { kind: "points", points: [[1, 1]] };
  await open(page, {
    problem: { kind: "formulas", agents: ["x^2 - 0.1log(x) + y^2"] },
    start,
    methods: [{ kind: "no-memory", alpha: 0.9 }],
  });
  await expect(page.locator(".legend")).toContainText("undefined");
  await expect(verdicts(page)).toContainText("where an objective is undefined");
});

test("hovering gives the value of the sum, or of the selected agent's objective, after a pan and zoom", async ({
  page,
}) => {
  await open(page, THESIS);
  const [x, y] = await centre(page.locator(".surface"));
  const probe = async (formula) => {
    await page.mouse.move(x + 150, y - 90, { steps: 2 });
    let place;
    await expect(async () => {
      const text = await page.getByRole("tooltip").textContent({ timeout: 1000 });
      const [value, ...coordinates] = text
        .replaceAll("−", "-")
        .match(/-?[\d.]+/g)
        .map(Number);
      place = coordinates;
      expect(value).toBeCloseTo(formula(...place), 3);
    }).toPass();
    return place;
  };
  const sum = (x, y) => 2 * x * x + 0.02 * y * y + 4.04;
  const [first] = await probe(sum);
  await drag(page, [x - 200, y + 100], [x - 260, y + 100]);
  await expect.poll(async () => (await probe(sum))[0]).toBeGreaterThan(first + 0.3);
  const before = await pixels(layer(page, 0));
  await page.mouse.wheel(0, -200);
  await expect.poll(() => pixels(layer(page, 0))).not.toBe(before);
  await button(page, "Show agent 1's own objective").click();
  await probe((x, y) => 0.5 * (2 - x) ** 2 + 0.005 * y * y);
});

test("the chart shows each measure, with values on hover", async ({ page }) => {
  await open(page, { ...THESIS, methods: [{ kind: "no-memory", alpha: 0.8 }] });
  const forms = { error: (k) => 0.992 ** k, gap: (k) => 0.02 * 0.992 ** (2 * k) };
  for (const [measure, form] of Object.entries(forms)) {
    await field(page, "Chart").selectOption(measure);
    await page.locator(".race canvas").hover();
    const round = Number((await page.getByRole("tooltip").locator("b").textContent()).split(" ")[1]);
    const value = Number((await page.getByRole("tooltip").locator("output").textContent()).replace("−", "-"));
    expect(value / form(round)).toBeCloseTo(1, 2);
  }
  await field(page, "Chart").selectOption("disagreement");
  await expect(page.locator(".race")).toContainText("Exactly zero");
});

test("every method shows its rule, and can be removed", async ({ page }) => {
  const methods = KINDS().map((kind) => ({ kind }));
  await open(page, { ...THESIS, methods, stop: { rounds: 5 } });
  await expect(verdicts(page)).toHaveCount(methods.length);
  for (const method of (await page.locator(".method").all()).reverse()) {
    await method.locator(".disclosure").dispatchEvent("click");
    await expect(method.locator(".rule math").first()).toBeVisible();
    await expect(method.locator(".rule")).not.toContainText("typeset");
  }
  await button(page, "Remove FrODO").click();
  await expect(verdicts(page)).toHaveCount(methods.length - 1);
});

test("rare options reach the run", async ({ page }) => {
  await open(page, THESIS);
  await unfold(page, "Symbols and more options");
  await field(page, "Kernel").selectOption("compressed");
  await expect(verdicts(page)).toContainText("converged in 327 rounds");
  await page.getByLabel("per coordinate").check();
  await type(page, "Step size 2 α, as a number", 5);
  expect((await json(page)).report.runs[0].parameters.alpha).toEqual([0.8, 5]);
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 844 }, deviceScaleFactor: 3, hasTouch: true, isMobile: true });

  test("the picture and the transport come first, sharp and without sideways scrolling", async ({ page }) => {
    await arrive(page);
    await expect(page.locator(".surface")).toBeInViewport({ ratio: 1 });
    await expect(button(page, "Pause")).toBeInViewport({ ratio: 1 });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
    const ratios = await page
      .locator(".surface canvas, .chart canvas")
      .evaluateAll((all) => all.map((one) => one.width / one.clientWidth));
    expect(new Set(ratios)).toEqual(new Set([3]));
  });
});
