import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { button, expect, RACE, STILL, test, verdicts } from "./helpers.js";

test.use(STILL);
test.skip(!process.env.PYTHON, "The whole test command builds the Python package.");

const FIT = {
  problem: { kind: "data", table: "x,y\n0,1\n1,3\n2,5\n3,7\n", label: "y", loss: "least-squares", agents: 2 },
};

/** What Python prints for an expression, in which `report` is the run of a scenario. */
function python(scenario, expression) {
  const program = `import sys, frodo_playground as frodo; report = frodo.run(sys.argv[1]); print(${expression})`;
  const source = typeof scenario === "string" ? scenario : JSON.stringify({ version: 1, ...scenario });
  const env = { ...process.env, PYTHONUTF8: "1" };
  return execFileSync(process.env.PYTHON, ["-c", program, source], { maxBuffer: 1e8, encoding: "utf8", env });
}

/** Opens a cell's output, without a network. */
async function show(page, html) {
  const path = test.info().outputPath("cell.html");
  writeFileSync(path, `<meta charset="utf-8">${html}`);
  await page.context().setOffline(true);
  await page.goto(String(pathToFileURL(path)));
}

test("a Python result that is shown twice has the live playground in both places", async ({ page }) => {
  await show(page, python(RACE, "2 * report._repr_html_()"));
  await expect(page.locator("iframe")).toHaveCount(2);
  const [first, second] = [0, 1].map((place) => page.locator("iframe").nth(place).contentFrame());
  await expect(verdicts(first)).toContainText(["175 rounds", "515 rounds", "775 rounds"]);
  await button(first, "Remove FrODO").click();
  await expect(verdicts(first)).toHaveCount(2);
  await page.locator("iframe").last().scrollIntoViewIfNeeded();
  await expect(verdicts(second)).toContainText(["175 rounds", "515 rounds", "775 rounds"]);
});

test("Share in a notebook gives the end of a link, and says so", async ({ page }) => {
  await show(page, python(RACE, "report._repr_html_()"));
  const frame = page.frameLocator("iframe");
  await button(frame, "Share").click();
  await expect(frame.getByText("has no web address")).toBeVisible();
  const link = await frame.getByRole("textbox", { name: "Link", exact: true }).inputValue();
  expect(link).toMatch(/^#v2=/);
  expect(python(link, "report")).toContain("175 rounds");
});

test("the playground on a user's data comes when asked for, and shares no blob", async ({ page }) => {
  await show(page, python(FIT, "report._repr_html_() + report.playground()._repr_html_()"));
  await expect(page.locator("iframe")).toHaveCount(1);
  const frame = page.frameLocator("iframe");
  await expect(verdicts(frame)).toContainText(["rounds"]);
  // The page takes data out of its address.
  await expect.poll(() => page.frames()[1].evaluate(() => location.href)).toMatch(/^blob:[^#]*$/);
  await button(frame, "Share").click();
  await expect(frame.getByRole("textbox", { name: "Link without data" })).toHaveValue(/^#nodata1=/);
  await expect(frame.getByRole("textbox", { name: "Link with data" })).toHaveValue(/^#v2=/);
});

test("without scripts, a Python result keeps its verdicts and its chart", async ({ browser }) => {
  const page = await browser.newPage({ javaScriptEnabled: false });
  await show(page, python(RACE, "report._repr_html_()"));
  await expect(page.getByRole("cell", { name: "converged in 175 rounds" })).toBeVisible();
  const chart = await page.getByRole("img", { name: "The chart of the race" }).boundingBox();
  expect(chart?.width).toBeCloseTo(720, 0);
  await expect(page.locator("iframe")).toHaveCount(0);
  await page.close();
});
