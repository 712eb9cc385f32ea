/** Lessons in steps, their exercises and key, and the editor. */
import { spawnSync } from "node:child_process";
import { builtInLessons } from "../lessons/index.ts";
import { button, download, faultsOf, field, open, pick, settingsOf, type } from "./calculator.ts";
import { expect, frozen, pageUrl, ready, root, test } from "./fixture.ts";

const command = (...args) => spawnSync(process.execPath, [`${root}dist/cli.mjs`, ...args], { encoding: "utf8" });
const keyTo = (...args) => JSON.parse(command("--key", ...args, "--format", "json").stdout);
const linkTo = (lesson) => `${pageUrl}#lesson=${encodeURIComponent(lesson)}`;
const feedback = (page) => page.locator("varlab-exercise").getByRole("status");
const answer = (page, text) => type(page, "Your answer", String(text));

/** The share of a step's chart or table that is in the window and not under the step. */
function shareInSight(page, id) {
  const shown = async () => {
    const card = await page.locator("varlab-steps").boundingBox();
    const boxes = await page
      .locator("varlab-figure, varlab-table")
      .evaluateAll(
        (all, id) =>
          all
            .filter((e) => (id ? (e.chart ?? e.table).id === id : e.chart))
            .map((e) => e.getBoundingClientRect().toJSON()),
        id,
      );
    if (boxes.length === 0) return 0;
    const [{ top, bottom, left, height }] = boxes;
    const covered = card.x + card.width > left ? card.y + card.height : 0;
    return (Math.min(bottom, page.viewportSize().height) - Math.max(top, covered, 0)) / height;
  };
  return expect.poll(shown, { message: `the share of ${id ?? "the chart"} in sight` });
}

test.use({ viewport: { width: 1280, height: 800 } });

for (const [id, { steps }] of Object.entries(builtInLessons)) {
  test.describe(() => {
    test.use({ fragment: `lesson=${id}` });
    test(`every step of the lesson ${id} is answered, with its chart and its question in sight`, async ({ lab }) => {
      for (const [i, step] of steps.entries()) {
        await expect(lab.getByText(`Step ${i + 1} of ${steps.length}`)).toBeInViewport();
        await expect(feedback(lab)).toBeEmpty();
        await button(lab, "Show the answer").click();
        await expect(feedback(lab)).toContainText(step.exercise ? "The answer:" : step.answer);
        await ready(lab);
        await shareInSight(lab, step.show).toBeGreaterThan(0.99);
        await expect(lab.locator("varlab-steps .text")).toBeInViewport();
        await expect(lab.getByText("The text describes")).toBeHidden();
        if (i + 1 < steps.length) await button(lab, "Next").click();
      }
      await expect(lab.getByText("The end.")).toBeVisible();
    });
  });
}

test("an exercise names the usual mistakes, and agrees with the command's key for a seed", async ({ lab }) => {
  const [onData, stated, picked] = keyTo(`${root}web/tests/frozen/lesson-v2.json`, "--seed", "Ann 7");
  await lab.goto(linkTo(frozen("lesson-v2.json")));
  await answer(lab, "a lot");
  await expect(feedback(lab)).toContainText("Type a number");
  await answer(lab, (100 * onData.key.value).toFixed(2));
  await expect(feedback(lab)).toContainText("factor of 100");
  await answer(lab, `${(100 * onData.key.value).toFixed(2)}%`);
  await expect(feedback(lab)).toContainText(`Right. The answer: ${onData.key.text}`);

  await button(lab, "Next").click();
  await type(lab, "Your seed, for numbers of your own", "ann 7");
  await expect(lab.getByText(stated.text)).toBeVisible();
  const [value, volatility] = stated.text.replaceAll(",", "").match(/[\d.]+/g);
  const unscaled = ((value * volatility) / 100) * 3.365 * Math.sqrt(10);
  const right = unscaled * Math.sqrt(3 / 5);
  expect(stated.key.value / right).toBeCloseTo(1, 3);
  const slips = [
    [-right, "wrong tail"],
    [right / Math.sqrt(10), "leaves out the horizon"],
    [unscaled, "straight from the table"],
    [right * 1.03, "too high"],
  ];
  for (const [given, words] of slips) {
    await answer(lab, Math.round(given));
    await expect(feedback(lab)).toContainText(words);
  }
  // The calculator would give the answer away.
  await expect(lab.getByRole("tab", { name: "Calculator" })).toHaveAttribute("aria-selected", "false");
  expect(await faultsOf(lab)).toEqual([]);
  await answer(lab, Math.round(right).toLocaleString("en"));
  await expect(lab.locator(".headline").first()).toContainText(`VaR is ${stated.key.text}`);

  await button(lab, "Next").click();
  await lab.locator("varlab-exercise").getByRole("button", { name: picked.key.text }).click();
  await expect(feedback(lab)).toContainText("Right.");
  await button(lab, "Next").click();
  await button(lab, "Yes").click();
  await expect(feedback(lab)).toHaveText("That is not it. Look at the tail. The answer: No.");
  // The seed cleared the first answer.
  await button(lab, "Step 1 is still open").click();
  await expect(field(lab, "Your answer")).toBeVisible();
});

test("the command prints a key for each seed, and refuses what has none", () => {
  const { stdout } = command("--key", "var", "--seed", "1", "--seed", "2");
  expect(stdout).toMatch(/Step 3, seed 1[\s\S]*no √h: [\s\S]*Step 3, seed 2/);
  expect(command("--key", "var", "--format", "csv").stdout).toMatch(/^"",2,"What is .*",465269\.\d+,0\.01$/m);
  for (const args of [
    ["--key", frozen("lesson-v1.json")],
    ["--key", '{"version":3}'],
    ["x.csv", "--seed", "1"],
  ]) {
    expect(command(...args)).toMatchObject({ status: 2, stdout: "" });
  }
});

test("a lesson with a mistake says which", async ({ lab }) => {
  for (const [step, words] of [
    [{ text: "A.", view: "chart" }, "“view” cannot be “chart”"],
    [{ text: "A.", question: "B?", exercise: { figure: "VaR" } }, 'Step 1: It has no figure "VaR"'],
    [{ text: "A.", question: "B?", exercise: { figure: "var", model: 9 } }, "asks about model 9"],
  ]) {
    const settings = { models: ["constant/normal"] };
    await lab.goto(linkTo(JSON.stringify({ title: "T", sample: "swx", settings, steps: [step] })));
    await expect(lab.getByRole("alert").filter({ hasText: words })).toBeVisible();
  }
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 375, height: 740 }, fragment: "lesson=var" });
  test("the step stays above its chart, and folds away", async ({ lab }) => {
    await shareInSight(lab).toBeGreaterThan(0.9);
    await lab.getByRole("button", { name: /one day in twenty/ }).click();
    await expect(feedback(lab)).toBeInViewport();
    await button(lab, "Next").click();
    await answer(lab, "465k");
    await expect(lab.locator(".headline").first()).toContainText("99% VaR is 465,270");
    await shareInSight(lab).toBeGreaterThan(0.9);
    await expect(feedback(lab)).toBeInViewport();
    expect(await faultsOf(lab)).toEqual([]);
    await button(lab, "Fold").click();
    expect((await lab.locator("varlab-steps").boundingBox()).height).toBeLessThan(110);
  });
});

test.describe("the editor", () => {
  test.use({
    fragment: `sample=swx&settings=${encodeURIComponent('{"models":["constant/normal","constant/empirical"]}')}`,
  });
  test("writes a lesson from the screen, tries it, saves it and opens it again", async ({ lab }) => {
    await lab.getByRole("combobox", { name: "Lesson" }).selectOption({ label: "Write a lesson…" });
    const editor = lab.locator("varlab-lesson-editor");
    const text = editor.getByRole("textbox", { name: "Text, in two or three sentences" });
    await type(editor, "Title of the lesson", "Week 1");
    await button(editor, "Save the lesson").click();
    await expect(editor.getByRole("alert")).toHaveText("Nothing was saved. Step 1: It needs a text.");
    await text.fill("Count them.");
    await type(lab, "Confidence level", "90");
    await open(lab, "Backtest", "Over time");
    await pick(editor, "Keep on screen", "When each model was violated");
    await editor.getByRole("textbox", { name: "Question" }).fill("Is it fun?");
    await pick(editor, "The student answers with", "One of my own options");
    await type(editor.locator("fieldset").first().locator("label").first(), "Option 1", "Very");
    await type(editor.locator("fieldset").last().locator("label").first(), "Option 2", "Not at all");
    await expect(editor.getByText("The right answer: Very.")).toBeVisible();
    const { levels } = await settingsOf(lab);

    await button(editor, "Add a step").click();
    await open(lab, "Calculator");
    await text.fill("Hold the two.");
    await editor.getByRole("textbox", { name: "Question" }).fill("What is the VaR?");
    await pick(editor, "The student answers with", "The VaR");
    await expect(editor.getByText(/Recognised mistakes: wrong tail/)).toBeVisible();
    await editor.getByText("Numbers that vary by seed").click();
    await editor.getByLabel("Correlation: {correlation}").check();
    await expect(editor.getByText(/Write \{correlation\} where/)).toBeVisible();
    await text.fill("Hold the two, at {correlation}.");
    await expect(editor.getByText("The right answer:")).toBeVisible();
    expect(await faultsOf(lab)).toEqual([]);

    await button(editor, "Try it").click();
    await expect(lab.getByRole("tab", { selected: true })).toHaveText(["Backtest", "Over time"]);
    await button(lab, "Very").click();
    await expect(feedback(lab)).toContainText("Right.");
    await button(lab, "Next").click();
    await expect(lab.getByText("Hold the two, at 0.3.")).toBeVisible();
    await button(lab, "Back to writing").click();

    const saved = await download(lab, button(editor, "Save the lesson"));
    expect([saved.name, JSON.parse(saved.text)]).toMatchObject([
      "week-1.json",
      {
        version: 2,
        sample: "swx",
        steps: [
          { text: "Count them.", settings: { levels }, view: "overtime", show: "strips" },
          { problem: { correlation: 0.3 }, exercise: { figure: "var" }, vary: { correlation: {} } },
        ],
      },
    ]);
    const link = await editor.getByRole("link", { name: "Link to it" }).getAttribute("href");
    await button(editor, "New").click();
    await expect(text).toHaveValue("");
    const file = { name: saved.name, mimeType: "application/json", buffer: saved.bytes };
    await editor.locator("input[type=file]").setInputFiles(file);
    await expect(text).toHaveValue("Count them.");
    expect((await download(lab, button(editor, "Save the lesson"))).text).toBe(saved.text);
    await lab.goto(link);
    await expect(lab.getByRole("heading", { name: "Week 1" })).toBeVisible();
  });

  test("starts from a copy of a built-in lesson, which looking through it leaves as it is", async ({ lab }) => {
    await lab.getByRole("combobox", { name: "Lesson" }).selectOption("currency");
    await lab.getByText("For lecturers").click();
    await button(lab, "Edit a copy").click();
    for (const step of [2, 3, 1]) {
      await button(lab, `Step ${step}`).click();
      await ready(lab);
    }
    expect(JSON.parse((await download(lab, button(lab, "Save the lesson"))).text)).toEqual(builtInLessons.currency);
  });
});
