/** The thesis's MNIST experiment: five seeds natively, and one in the Train view. It takes about an hour. */

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { linkTo, press } from "./browser.js";

export async function mnist(browser) {
  const scenario = JSON.parse(readFileSync("tests/scenarios/mnist-thesis.json", "utf8"));
  const inPage = await browser.visit(linkTo(scenario), async (page) => {
    await page.getByLabel("Seeds", { exact: true }).selectOption("1");
    await press(page, "Play");
    await page.getByText("Done").waitFor({ timeout: 0 });
    return page.getByLabel("Verdicts").getByRole("listitem").allInnerTexts();
  });
  const runs = String(execFileSync("target/release/examples/mnist"))
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  return scenario.methods.map((method, index) => {
    const own = runs.filter((run) => JSON.stringify(run.method) === JSON.stringify(method));
    const list = (figure) => own.map(figure).join(", ");
    return [
      `${method.kind} ${method.kernel ?? ""}`,
      `passes 90% at ${list((run) => run.passes_90_at ?? "never")}`,
      `ends at ${list((run) => (100 * run.accuracy).toFixed(2))}%`,
      `in Chromium, ${inPage[index]
        .split("\n")
        .filter((line) => line.includes("%"))
        .join(" ")}`,
    ];
  });
}
