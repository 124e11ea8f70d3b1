import {
  ASKEW,
  button,
  centre,
  drag,
  expect,
  field,
  fromMenu,
  json,
  open,
  pixels,
  seek,
  share,
  THESIS,
  test,
  type,
  verdicts,
} from "./helpers.js";

const MARKUP = '<img src=x onerror="alert(1)"> & </h2>';

async function linkForClass(page, parts, isEmbedded) {
  await fromMenu(page, "Link for a class…");
  await field(page, "Title").fill(MARKUP);
  await field(page, "Instructions").fill("Find the best α.");
  for (const [part, state] of Object.entries(parts))
    await page.getByRole("radiogroup", { name: part }).getByRole("radio", { name: state }).check();
  if (isEmbedded) await page.getByRole("checkbox").check();
  return field(page, isEmbedded ? "The iframe" : "The link").inputValue();
}

test("a teacher's link carries words as text, locks and hides, and keeps doing so when shared on", async ({
  page,
  openAfresh,
}) => {
  await open(page, THESIS);
  const parts = {
    "The problem": "Locked",
    "The starts": "Locked",
    "The network": "Hidden",
    "The other views": "Locked",
  };
  const student = await openAfresh(await linkForClass(page, parts));
  await expect(student.getByRole("complementary", { name: "Instructions" })).toHaveText(
    `${MARKUP}Find the best α.`,
  );
  await expect(student.getByRole("region", { name: "Network" })).toHaveCount(0);
  for (const name of ["Rosenbrock", "Start of all agents", "Studies"])
    await expect(button(student, name)).toBeDisabled();
  await type(student, "Memory length T, as a number", 1);
  await expect(verdicts(student)).toContainText("converged in 515 rounds");

  const { scenario } = await json(student);
  await button(student, "Scenario and report as JSON").click();
  await student
    .getByRole("textbox", { name: "Scenario" })
    .fill(JSON.stringify({ ...scenario, network: { kind: "ring" } }));
  await button(student, "Apply").click();
  await expect(student.getByRole("alert")).toContainText("This link has locked the network");
  await button(student, "Close").click();
  await expect(button(await openAfresh(await share(student)), "Rosenbrock")).toBeDisabled();
  await student.goto(process.env.SITE);
  await expect(button(student, "Rosenbrock")).toBeEnabled();
});

test("the embedded page runs in an iframe, without its header", async ({ page }) => {
  await open(page, THESIS);
  const markup = await linkForClass(page, { "The problem": "Hidden" }, true);
  await page.goto(`${process.env.SITE}course.html`);
  await page.setContent(markup);
  const frame = page.frameLocator("iframe");
  await expect(verdicts(frame)).toContainText("converged in 175 rounds");
  await expect(frame.getByRole("navigation")).toHaveCount(0);
  await expect(button(frame, "Open in the FrODO playground")).toBeVisible();
});

test("presenter mode is larger, works from the keyboard, and still drags to the right place", async ({
  page,
}) => {
  await open(page, ASKEW);
  const height = async () => (await page.getByRole("heading", { name: "Race" }).boundingBox()).height;
  const before = await height();
  await fromMenu(page, "Presenter mode");
  await expect.poll(height).toBeGreaterThan(1.25 * before);
  for (const key of ["Home", "ArrowRight", "ArrowRight", "PageDown", "ArrowLeft"])
    await page.keyboard.press(key);
  await expect(field(page, "Round")).toHaveValue("2");
  await page.keyboard.press("Space");
  await expect(button(page, "Pause")).toBeVisible();
  for (const key of ["6", "PageDown"])
    await page.keyboard.press(key).then(() => page.getByText("Predict").waitFor());
  await expect(page.getByRole("heading", { name: "Why ill-conditioning hurts" })).toBeVisible();
  await page.keyboard.press("1");
  const handle = button(page, "Start of all agents");
  const [x, y] = await centre(handle);
  await drag(page, [x, y], [x + 90, y + 60]);
  await expect
    .poll(async () => (await centre(handle)).map((at, axis) => Math.abs(at - [x + 90, y + 60][axis]) < 3))
    .toEqual([true, true]);
  await page.keyboard.press("Escape");
  await expect.poll(height).toBe(before);
});

test("a round is explained with arrows and the rule's own numbers", async ({ page }) => {
  await open(page, { ...THESIS, start: { kind: "points", points: [[1, 0]] } });
  await seek(page, 1);
  await button(page, "Explain this round").click();
  const steps = page.getByRole("region", { name: "This round, explained" }).getByRole("listitem");
  // Round 1 ends at 1 − 0.8. Agent 1's gradient is x − 2, and agent 2's is x + 2.
  await expect(steps).toHaveText([
    /Gradient step.*−1\.8.*1\.64/,
    /Memory step.*2\.04/,
    /Average.*=\(−0\.36,/,
  ]);
  await expect(page.locator(".arrows .move")).toHaveCount(3);
  await type(page, "Agent to explain", 2);
  await expect(steps.first()).toHaveText(/2\.2.*−1\.56/);
});

test("the surface can be turned by pointer and by keyboard, and a link opens it", async ({
  page,
  openAfresh,
}) => {
  await open(page, ASKEW);
  await seek(page, 60);
  await button(page, "3-D").click();
  const relief = page.getByRole("application", { name: /three dimensions/ });
  const look = () => Promise.all([0, 1].map((layer) => pixels(relief.locator("canvas").nth(layer))));
  const [x, y] = await centre(relief);
  for (const turn of [() => drag(page, [x, y], [x + 80, y]), () => relief.press("ArrowDown")]) {
    const before = await look();
    await turn();
    await expect.poll(async () => (await look()).filter((layer) => before.includes(layer))).toEqual([]);
  }
  await expect(button(await openAfresh(await share(page)), "3-D")).toHaveAttribute("aria-pressed", "true");
});
