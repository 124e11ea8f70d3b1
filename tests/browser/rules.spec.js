import { readFileSync } from "node:fs";
import Axe from "@axe-core/playwright";
import {
  ASKEW,
  arrive,
  button,
  centre,
  drag,
  drop,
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
  TRACKING,
  test,
  type,
  unfold,
  verdictOf,
  verdicts,
  writeRule,
} from "./helpers.js";

test.use(STILL);

const RING = {
  problem: { kind: "preset", name: "crossed-valleys", agents: 5, condition: 4 },
  network: { kind: "ring" },
  methods: [{ kind: "diging", alpha: 0.1 }],
  stop: { rounds: 3000, tolerance: 1e-8 },
};
const code = (page) => field(page, "Text of the rule");
const editor = (page) => page.getByRole("region", { name: "Rule editor" });

async function write(page, scenario = RING) {
  await open(page, scenario);
  await button(page, "Add method").click();
  await button(page, "Write a method").click();
  await expect(verdictOf(page, "My rule")).toBeVisible();
}

test("a typed rule runs, follows its slider, is certified, and its link gives the same bits", async ({
  page,
  openAfresh,
}) => {
  await write(page);
  await expect(verdictOf(page, "My rule")).toContainText("biased");
  await code(page).press("ControlOrMeta+a");
  // The editor indents by itself, and Backspace takes an indent back.
  for (const line of TRACKING.trim().split("\n")) {
    if (line === "round:") await page.keyboard.press("Backspace");
    await page.keyboard.type(`${line.trim()}\n`);
  }
  await expect(verdictOf(page, "My rule")).toContainText("converged");
  await expect(editor(page)).toContainText("It sends x, y.");

  const [before, slider] = [await verdictOf(page, "My rule").textContent(), field(page, "Step size α")];
  const { x, y, width, height } = await slider.boundingBox();
  const thumb = x + 8 + ((width - 16) * Number(await slider.inputValue())) / 400;
  await drag(page, [thumb, y + height / 2], [thumb - 0.1 * width, y + height / 2]);
  await expect(verdictOf(page, "My rule")).not.toHaveText(before);
  await expect(verdictOf(page, "My rule")).toContainText("converged");

  await button(page, "Certify").click();
  const certificate = page.getByRole("article", { name: "My rule" });
  await expect(certificate).toContainText("Proved: on every problem");
  const file = JSON.parse((await saved(page, "Download the matrices", certificate)).bytes);
  expect(file.proof.mean.least).toBeGreaterThan(0);

  await button(page, "Explore").click();
  await button(page, "Done").click();
  const { scenario, report } = await json(page);
  expect(scenario.methods[1].text.trimEnd()).toBe(TRACKING.trimEnd());
  expect(file.rate).toBeCloseTo(frodo(["certify", "-"], scenario).runs[1].rate, 3);
  expect(report).toEqual(frodo(["run", "-"], scenario));
  expect((await json(await openAfresh(await share(page)))).report).toEqual(report);
});

test("a mistake is marked, keeps the last run and its own text, and one click mends it", async ({ page }) => {
  await write(page);
  await writeRule(page, TRACKING);
  await expect(verdictOf(page, "My rule")).toContainText("converged");
  const good = await verdictOf(page, "My rule").textContent();
  await writeRule(page, TRACKING.replace("new = grad", "new = gard"));
  await expect(editor(page).getByRole("status")).toContainText("Line 7, column 11");
  await expect(page.locator(".cm-lintRange-error")).toHaveText("gard");
  await expect(verdictOf(page, "My rule")).toHaveText(good);
  expect((await new Axe({ page }).analyze()).violations.map(({ id }) => id)).toEqual([]);
  await button(page, "Done").click();
  await button(page, "Edit the rule").click();
  await button(page, "Use grad").click();
  await expect(editor(page).getByRole("status")).toBeEmpty();
  await code(page).press("ControlOrMeta+End");
  await page.keyboard.type("    z = qua");
  await page.getByRole("option", { name: /quantize/ }).click();
  await expect(code(page)).toContainText("z = quantize(");
});

test("a slider keeps its value through an edit, until its default is rewritten or gone", async ({ page }) => {
  await write(page);
  await writeRule(page, TRACKING);
  await expect(verdictOf(page, "My rule")).toContainText("converged");
  await type(page, "Step size α, as a number", 0.05);
  await writeRule(page, `${TRACKING}    e = y - new\n`);
  await expect(field(page, "Step size α, as a number")).toHaveValue("0.05");
  await unfold(page, "Plot a variable");
  await field(page, "Variable").selectOption("e");
  const chart = page.getByRole("img", { name: /spread of e by round/ });
  await expect(chart).toBeVisible();
  const before = await pixels(chart);
  await writeRule(page, `${TRACKING.replace("0.2 / L", "0.125")}    e = y\n`);
  await expect(field(page, "Step size α, as a number")).toHaveValue("0.125");
  await expect.poll(() => pixels(chart)).not.toBe(before);
  await writeRule(page, "round:\n    x = mix(x)");
  await expect(field(page, "Step size α")).toHaveCount(0);
});

test("a copy of FrODO takes the same rounds from the first screen on, and is explained line by line", async ({
  page,
}) => {
  await arrive(page);
  await button(page, "Edit a copy").click();
  await expect(verdictOf(page, "FrODO, my copy")).toContainText("converged in 207 rounds");
  await expect(code(page)).toContainText("memory(");
  await button(page, "Explain this round").click();
  await expect(page.locator(".explanation li b").first()).toHaveText("1. Own work");
  await expect(page.locator(".explanation")).not.toContainText("typeset");
});

test("a rule is saved in the browser, copied as LaTeX, downloaded, and dropped as a file", async ({
  page,
  context,
}) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await open(page, RING);
  await drop(page, { "bad.rule": "round:\n  x = mx(x)" });
  await expect(page.getByRole("alert")).toContainText("bad.rule was not opened. Line 2, column 7");
  await drop(page, { "mine.rule": readFileSync("tests/formats/rule-v1.rule") });
  await expect(verdictOf(page, "Tracking, <b>mine</b>")).toContainText("converged");
  await type(page, "Title of the rule", "Mine");
  await button(page, "Copy LaTeX").click();
  const latex = await page.evaluate(() => navigator.clipboard.readText());
  expect(latex).toMatch(/^\\begin\{align\*\}\n.*\\nabla f_i\(x_\{i\}\).*\\end\{align\*\}\n$/s);
  const { name, bytes } = await saved(page, "Download");
  expect([name, String(bytes).match(/^# title: .*/gm)]).toEqual(["Mine.rule", ["# title: Mine"]]);
  await button(page, "Save").click();
  await open(page, ASKEW);
  await page.reload();
  await button(page, "Add method").click();
  await button(page, "Mine").click();
  await expect(code(page)).toContainText("y = mix(y) + new - old");
});

test("rules that were saved in version 1 open", async ({ page }) => {
  await page.addInitScript(
    (rules) => localStorage.setItem("frodo-playground/rules/1", JSON.stringify(rules)),
    fixture("formats/saved-rules-v1.json"),
  );
  await open(page, ASKEW);
  await button(page, "Add method").click();
  await button(page, "Half steps").click();
  await expect(verdictOf(page, "Half steps")).toContainText("converged");
});

test("a rule keeps its text through another problem, its defaults, a ranking and a study", async ({
  page,
}) => {
  await open(page, { ...RING, methods: [{ kind: "rule", title: "Mine", text: TRACKING, alpha: 0.01 }] });
  await unfold(page, "Symbols and more options");
  await button(page, "Use defaults").click();
  await expect(verdictOf(page, "Mine")).toContainText("converged");
  await button(page, "Rank").click();
  await field(page, "Budget for each method").selectOption("20");
  await expect(button(page, "Race Mine")).toBeVisible({ timeout: 60_000 });
  await button(page, "Close").click();
  await page
    .getByRole("region", { name: "Problem" })
    .getByRole("button", { name: /Rosenbrock/ })
    .click();
  expect((await json(page)).scenario.methods).toEqual([{ kind: "rule", title: "Mine", text: TRACKING }]);
  await page
    .getByRole("region", { name: "Methods" })
    .getByRole("button", { name: /^Study/ })
    .click();
  await expect(page.getByRole("main")).toContainText("Mine");
});

test("a lie is placed with a click, drags the others, and ends when the liar leaves", async ({ page }) => {
  await open(page, { ...RING, network: { kind: "complete" } });
  await seek(page, 9);
  await button(page, "Agent 2").click();
  await button(page, "Lie").click();
  const placer = button(page, "Choose the point that agent 2 claims");
  const [x, y] = await centre(placer);
  await page.mouse.click(x + 120, y - 90);
  await expect(page.getByRole("region", { name: "Events" })).toContainText("Agent 2 lies");
  const mark = await centre(page.locator(".landmarks .lie path"));
  expect(Math.hypot(mark[0] - x - 120, mark[1] - y + 90)).toBeLessThan(6);
  await expect(verdicts(page).first()).not.toContainText("converged");
  await seek(page, 40);
  await button(page, "Leave").click();
  await expect(page.locator(".landmarks .lie")).toHaveCount(0);
});

test("an ℓ1 weight brings a warning for a subgradient, and the recommended method reaches its optimum", async ({
  page,
}) => {
  await open(page, RING);
  await unfold(page, "Constraints");
  await type(page, "ℓ1 weight, as a number", 0.5);
  await expect(verdictOf(page, "DIGing")).toContainText("subgradient");
  await button(page, "Add method").click();
  await page.getByRole("region", { name: "Recommended" }).getByRole("button").first().click();
  await expect(verdictOf(page, "Proximal exact diffusion")).toContainText("converged");
});

test("exact diffusion is offered for FrODO's bias, and removes it", async ({ page }) => {
  await open(page, { ...ASKEW, network: { kind: "ring" } });
  await page.getByRole("button", { name: /exact diffusion/ }).click();
  await expect(verdictOf(page, "FrODO with exact diffusion")).toContainText("converged");
});

test("a rule's parameters can be called file and table", async ({ page }) => {
  const text = "parameter file = 1\nparameter table = 1\nround: x = mix(x - file*table*grad(x))";
  await open(page, { ...THESIS, methods: [{ kind: "rule", text, file: 0.5, table: 0.5 }] });
  await type(page, "Seed", 7);
  await expect(page).toHaveURL(/#v2=/);
  await page.reload();
  await button(page, "Undo").click();
  await expect(field(page, "Seed")).toHaveValue("0");
});

test("a rule in a paper's notation is shown as a rule has it, and is rewritten with one click", async ({
  page,
}) => {
  await write(page);
  const status = editor(page).locator(".rule-code").getByRole("status");
  for (const [line, cause] of [
    ["x_{k+1} = W x_k - 0.1 \\nabla f(x_k)", "has no meaning"],
    ["x = mix(x^k) - 0.1*grad(x^k)", "x^k raises each coordinate to a power"],
    ["X = mix(X) - 0.1*grad(X)", "x is never assigned"],
  ]) {
    await code(page).press("ControlOrMeta+a");
    await page.keyboard.insertText(`round: ${line}`);
    await expect(status).toContainText(cause);
    await expect(status).toContainText("x = mix(x) - 0.1*grad(x)");
    await button(page, "Rewrite it for me").click();
    await expect(code(page)).toHaveText("round: x = mix(x) - 0.1*grad(x)");
    await expect(status).toBeEmpty();
  }
});
