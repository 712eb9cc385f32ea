/** A lesson on the lecturer's own data, and a student's place in any lesson. */
import { spawnSync } from "node:child_process";
import {
  acme,
  analyze,
  button,
  choose,
  download,
  drop,
  field,
  headline,
  open,
  pick,
  trio,
  type,
  upload,
} from "./calculator.ts";
import { expect, pageUrl, ready, root, test } from "./fixture.ts";
import { test as hosted } from "./site.ts";

const command = (...args) => spawnSync(process.execPath, [`${root}dist/cli.mjs`, ...args], { encoding: "utf8" });
const linkTo = (lesson) => `${pageUrl}#lesson=${encodeURIComponent(JSON.stringify(lesson))}`;
const feedback = (page) => page.locator("varlab-exercise").getByRole("status");

const settings = {
  models: ["constant/normal"],
  levels: [0.99],
  portfolio: { weights: { Ash: 0.9, Cedar: 0.1 }, value: 5e5 },
};
const asking = { text: "Look.", question: "What is the VaR?", exercise: { figure: "var" }, view: "overview" };
const lesson = { version: 2, title: "Ours", settings, steps: [{ ...asking, settings: { window: 100 } }, asking] };
const rightAnswer = async (more) =>
  Math.round((await analyze([trio], { ...settings, ...more })).models[0].levels[0].next.var);

async function editorOn(page) {
  await page.getByRole("combobox", { name: "Lesson" }).selectOption({ label: "Write a lesson…" });
  return page.locator("varlab-lesson-editor");
}

async function saved(page, editor) {
  await editor.getByLabel("Include my holdings").check();
  return JSON.parse((await download(page, button(editor, "Save the lesson"))).text);
}

test("opening a lesson and then its data changes nothing in it", async ({ lab }) => {
  const editor = await editorOn(lab);
  await choose(lab, "Open a lesson", [{ name: "ours.json", data: JSON.stringify(lesson) }]);
  await expect(field(editor, "Title of the lesson")).toHaveValue("Ours");
  await open(lab, "Backtest", "Overview");
  await upload(lab, trio);
  await expect(editor.getByText("The right answer:")).toContainText(
    (await rightAnswer({ window: 100 })).toLocaleString("en"),
  );
  expect(await saved(lab, editor)).toEqual({ ...lesson, files: [{ name: trio.name }] });
});

test("other data does not give every step the settings of the step in hand", async ({ lab }) => {
  const editor = await editorOn(lab);
  const onSample = { ...lesson, sample: "nyse", settings: { models: ["constant/normal"] } };
  await choose(lab, "Open a lesson", [{ name: "ours.json", data: JSON.stringify(onSample) }]);
  await expect(field(lab, "Window, in days")).toHaveValue("100");
  await upload(lab, acme);
  const { settings, steps } = JSON.parse((await download(lab, button(editor, "Save the lesson"))).text);
  expect([settings.window, steps[0].settings, steps[1].settings]).toEqual([undefined, { window: 100 }, undefined]);
});

test("a student is marked on the lesson's data: that which it carries, or the file that it waits for", async ({
  lab,
}) => {
  await upload(lab, trio);
  const editor = await editorOn(lab);
  await choose(lab, "Open a lesson", [
    { name: "ours.json", data: JSON.stringify({ ...lesson, files: [{ name: trio.name }] }) },
  ]);
  await editor.getByLabel("Include my holdings").check();
  const link = () => editor.getByRole("link", { name: "Link to it" }).getAttribute("href");
  const waiting = await link();
  await editor.getByLabel("Include my data: trio.csv").check();
  const [carrying, file] = [await link(), await saved(lab, editor)];
  expect(waiting).not.toContain("2015-01-05");
  const right = await rightAnswer({ window: 100 });
  expect(JSON.parse(command("--key", JSON.stringify(file), "--format", "json").stdout)[0].key.value).toBeCloseTo(
    right,
    0,
  );

  for (const href of [carrying, waiting]) {
    const page = await lab.context().newPage();
    await page.goto(href);
    if (href === waiting) {
      await expect(feedback(page)).toContainText("Open trio.csv to answer this");
      await drop(page.locator("varlab-app"), acme);
      await expect(page.getByRole("listitem").filter({ hasText: acme.name })).toBeVisible();
      await expect(field(page, "Your answer")).toHaveCount(0);
      await drop(page.locator("varlab-app"), trio);
    }
    await type(page, "Your answer", String(right));
    await expect(feedback(page)).toContainText("Right.");
  }
});

test("a lesson that names no data marks nobody on the sample that stands in", async ({ lab }) => {
  await lab.goto(linkTo(lesson));
  await expect(feedback(lab)).toContainText("Open a file of your own to answer this");
});

test("a new exercise is on the level and the model on show, and ticks nothing", async ({ lab }) => {
  await ready(lab);
  const editor = await editorOn(lab);
  await editor.getByRole("textbox", { name: "Text, in" }).fill("Look.");
  await editor.getByRole("textbox", { name: "Question" }).fill("What is it?");
  await pick(editor, "The student answers with", "The VaR");
  await expect(editor.getByRole("combobox", { name: "At the level" })).toHaveValue("0.99");
  await expect(editor.getByLabel("only after the answer")).not.toBeChecked();
  await expect(headline(lab)).toContainText(
    await editor.getByText("The right answer:").locator("strong").textContent(),
  );
});

test("numbers that the data cannot serve are found in the editor, and cost only their own seed its key", async ({
  lab,
}) => {
  const step = {
    ...asking,
    text: "On {window}.",
    settings: { window: 500 },
    vary: { window: { from: 500, to: 3500, step: 3000 } },
  };
  const varied = { version: 2, title: "T", sample: "swx", settings: { models: ["constant/normal"] }, steps: [step] };
  const seeds = [1, 2, 3, 4, 5, 6].flatMap((seed) => ["--seed", String(seed)]);
  const keys = JSON.parse(command("--key", JSON.stringify(varied), ...seeds, "--format", "json").stdout);
  expect(new Set(keys.map(({ text, key }) => `${text} ${key.value > 0}`))).toEqual(
    new Set(["On 500. true", "On 3,500. false"]),
  );
  const editor = await editorOn(lab);
  await choose(lab, "Open a lesson", [{ name: "varied.json", data: JSON.stringify(varied) }]);
  await expect(editor.getByText("Some seeds draw numbers that this data cannot serve")).toBeVisible();
});

async function resumes(scope, reload) {
  await scope.getByRole("button", { name: /one day in twenty/ }).click();
  await button(scope, "Next").click();
  await type(scope, "Your answer", "465k");
  await expect(feedback(scope)).toContainText("Right.");
  await reload();
  await expect(scope.getByText("Step 2 of")).toBeVisible();
  await expect(feedback(scope)).toContainText("Right.");
}

test("a reload keeps the lesson from the menu, the place and the answers", async ({ lab }) => {
  await lab.getByRole("combobox", { name: "Lesson" }).selectOption("var");
  await resumes(lab, () => lab.reload());
});

hosted("so it does in an element on a course page", async ({ host, site }) => {
  await host.goto(site.page(`<script src="${site.dist}varlab.js"></script><var-lab lesson="var"></var-lab>`));
  await resumes(host, () => host.reload());
  expect(await host.evaluate(() => history.state)).toBeNull();
});

test("a student's copy of the lesson's file may have the name that a browser gives a second download", async ({
  lab,
}) => {
  const held = { models: ["constant/normal"], levels: [0.99], portfolio: { shares: { acme: 100 } } };
  await lab.goto(linkTo({ ...lesson, settings: held, files: [{ name: acme.name }] }));
  await upload(lab, { ...acme, name: "acme (1).csv" });
  await button(lab, "Next").click();
  await type(lab, "Your answer", (await analyze([acme], held)).models[0].levels[0].next.var.toFixed(2));
  await expect(feedback(lab)).toContainText("Right.");
});
