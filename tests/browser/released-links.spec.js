/** Links that the release 25d9053 made, beside those of scenarios, which the Rust tests open. */

import { readFileSync } from "node:fs";
import { expect, field, fixture, json, STILL, test } from "./helpers.js";

test.use(STILL);

test("a stored link without data opens with the receiver's own file", async ({ page }) => {
  await page.goto(`${process.env.SITE}#${readFileSync("tests/formats/link-nodata1.txt", "utf8").trim()}`);
  const buffer = Buffer.from("site,dose,response\na,1,5\nb,2,8\na,3,11\nb,4,14\n");
  const picker = page.getByRole("dialog").locator("input[type=file]");
  await picker.setInputFiles({ name: "mine.csv", mimeType: "text/csv", buffer });
  await expect(page.getByRole("dialog")).toHaveCount(0);
  const { scenario, report } = await json(page);
  expect(scenario.methods).toMatchObject([{ kind: "nids", alpha: 0.02 }]);
  expect(report.optimum).toEqual([expect.closeTo(2, 9), expect.closeTo(3, 9)]);
});

test("every page and heading that a stored link to Help can name is still there", async ({ page }) => {
  for (const [name, headings] of Object.entries(fixture("formats/help-topics-v1.json"))) {
    await page.goto(`${process.env.SITE}#help=${name}`);
    await expect(field(page, "Page of the manual")).toHaveValue(name);
    const places = page.getByRole("article").locator("[data-anchor]");
    const anchors = await places.evaluateAll((all) => all.map(({ dataset }) => dataset.anchor));
    expect(anchors, name).toEqual(expect.arrayContaining(headings));
  }
  await page.goto(`${process.env.SITE}#help=scenario/settling`);
  await expect(page.getByRole("heading", { name: "Settling" })).toBeInViewport();
});
