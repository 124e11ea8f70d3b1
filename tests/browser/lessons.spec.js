import {
  button,
  expect,
  field,
  open,
  pixels,
  STILL,
  share,
  TRACKING,
  test,
  type,
  verdicts,
  writeRule,
} from "./helpers.js";

test.use(STILL);

/** For each lesson: what its text says of its first figure, the prediction that its explanation is written for, and a solution. */
const LESSONS = [
  [[/converged in 2\d rounds/], "No, later", { Graph: "exponential" }],
  [[/converged in 6\d rounds/], "About ten times as many", { "Step size α": 1.95 }],
  [
    [/converged in 175 rounds/, /converged in 775 rounds/],
    "Gradient descent",
    { "Memory gain β": 0.6, "Memory length T": 30 },
  ],
  [[/diverged/], "It converges", { "Memory gain β": 0.85 }],
  [
    [/converged in 175 rounds/],
    "It comes to rest in the wrong place",
    { Method: "frodo-tracking", "Step size α": 0.4, "Memory gain β": 0.2 },
  ],
  [[/converged in 37 rounds/, /converged in 37 rounds/], "Only self-healing", { "Forgetting q": 30 }],
  [[/converged in 5\d rounds/, /converged in 1\d rounds/], "It converges later", { "Penalty ρ": 0.5 }],
  [[/converged in/], "Just as accurate", { Method: "c-admm", Graph: "ring" }],
  [[/biased/], "Nearer to it", { "Text of the rule": TRACKING }],
  [[/converged in 1[23]\d rounds/, /converged in [67]\d rounds/], "No", { Bits: 3 }],
  [[/limit/, /biased/], "Only DGD's", { Dropped: 2 }],
];

const status = (page, name) => page.getByRole("region", { name, exact: true }).getByRole("status").last();

async function lesson(page, number) {
  await open(page);
  await button(page, "Lessons").click();
  await field(page, "Lesson").selectOption(String(number));
}

for (const [index, [claims, prediction, solution]] of LESSONS.entries()) {
  test(`lesson ${index + 1} shows what it says, and its challenge can be met but is not yet`, async ({
    page,
  }) => {
    await lesson(page, index + 1);
    await expect(verdicts(page)).toHaveText(claims);
    await expect(page.locator(".lesson")).not.toContainText(/\$|\*\*|too long/);
    await button(page, prediction).click();
    await expect(status(page, "Predict")).toContainText("Right.");
    await page.getByRole("radio", { name: "Challenge" }).click();
    await expect(status(page, "Challenge")).toContainText("Not yet.");
    for (const [name, value] of Object.entries(solution)) {
      if (value === TRACKING) await writeRule(page, value);
      else if (typeof value === "string") await field(page, name).selectOption(value);
      else await type(page, `${name}, as a number`, value);
    }
    await expect(status(page, "Challenge")).toContainText("Solved.");
  });
}

test("a wrong guess is put right, a link opens the lesson, and its scenario can be taken into Explore", async ({
  page,
  openAfresh,
}) => {
  await lesson(page, 5);
  await button(page, "It diverges").click();
  await expect(status(page, "Predict")).toContainText("The run says: “It comes to rest in the wrong place”.");
  await expect(
    (await openAfresh(await share(page))).getByRole("heading", { name: "Topology, bias and tracking" }),
  ).toBeVisible();
  await button(page, "Take it further").click();
  await expect(button(page, "Add tracking to remove the bias")).toBeVisible();
});

test("a lesson's trails do not depend on the coordinates that Explore shows", async ({
  page,
  openAfresh,
}) => {
  const layers = async (own) => Promise.all((await own.locator(".surface.still canvas").all()).map(pixels));
  const showLesson = async (own) => {
    await button(own, "Lessons").click();
    await expect(own.getByRole("main")).toContainText(LESSONS[0][0][0]);
  };
  await open(page, { problem: { kind: "preset", name: "formation" }, methods: [{ kind: "nids" }] });
  const plain = await openAfresh(page.url());
  await plain.emulateMedia({ reducedMotion: "reduce" });
  await type(page, "Coordinate across", 5);
  await Promise.all([page, plain].map(showLesson));
  await expect(async () => {
    const [ours, theirs] = await Promise.all([page, plain].map(layers));
    expect(ours.length).toBeGreaterThan(1);
    expect(ours).toEqual(theirs);
  }).toPass({ timeout: 15_000 });
});
