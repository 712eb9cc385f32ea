import { button, expectSettings, field, settingsFile, settingsOf, settled, trio, type, upload } from "./calculator.ts";
import { expect, ready } from "./fixture.ts";
import { test } from "./site.ts";

const quick = { models: ["constant/normal"], window: 100 };
const mine = { ...quick, portfolio: { weights: { Ash: 0.7, Cedar: 0.3 } } };
const element = (more = "") => `<var-lab settings='${JSON.stringify(quick)}' ${more}></var-lab>`;

test("undo and redo cover files, settings, samples and lessons", async ({ lab }) => {
  const data = lab.getByRole("combobox", { name: "Data" });
  const lesson = lab.getByRole("combobox", { name: "Lesson" });
  const state = async () => [await data.inputValue(), await lesson.inputValue(), await settingsOf(lab)];
  await expect(button(lab, "Undo")).toBeDisabled();
  const states = [];
  for (const change of [
    () => {},
    () => upload(lab, trio, settingsFile(mine)),
    () => type(lab, "Window, in days", "150"),
    () => data.selectOption("swx"),
    () => lesson.selectOption("normal"),
  ]) {
    await change();
    await expect.poll(state).not.toEqual(states.at(-1));
    await settled(lab);
    states.push(await state());
  }
  for (const expected of states.toReversed().slice(1)) {
    await button(lab, "Undo").click();
    await expect.poll(state).toEqual(expected);
  }
  await expect(button(lab, "Undo")).toBeDisabled();
  for (const expected of states.slice(1)) {
    await lab.keyboard.press("Control+Shift+Z");
    await expect.poll(state).toEqual(expected);
  }
  for (let i = 0; i < 3; i++) await lab.keyboard.press("Control+z");
  await expectSettings(lab, mine);
  await expect(button(lab, "Redo")).toHaveAttribute("title", "Redo: Window");
  await type(lab, "Window, in days", "90");
  await expect(button(lab, "Redo")).toBeDisabled();
});

test("a drag of a slider is one step, and so is a file that a setting gives way to", async ({ lab }) => {
  await upload(lab, settingsFile({ ...quick, window: 1000 }));
  await type(lab, "Confidence level", "97.5");
  const before = await settingsOf(lab);
  const { x, y, width, height } = await lab.getByRole("slider", { name: "Confidence level" }).boundingBox();
  await lab.mouse.move(x + width / 2, y + height / 2);
  await lab.mouse.down();
  await lab.mouse.move(x + width - 2, y + height / 2, { steps: 5 });
  await lab.mouse.up();
  await expect(field(lab, "Confidence level")).toHaveValue("99.9%");
  await lab.keyboard.press("Control+z");
  await expect(field(lab, "Confidence level")).toHaveValue("97.5%");

  await upload(lab, trio);
  await expect(lab.getByText("“Window” is back at its default")).toBeVisible();
  await button(lab, "Undo").click();
  await expectSettings(lab, before);
});

test("a text field and the host page keep their own keys", async ({ host, site }) => {
  const record =
    "<script>addEventListener('keydown', (e) => e.key === 'z' && (window.left = !e.defaultPrevented))</script>";
  await host.goto(site.page(`<script src="${site.dist}varlab.js"></script>${record}<button>Host</button>${element()}`));
  await ready(host);
  await type(host, "Window, in days", "150");
  await field(host, "Position").pressSequentially("12");
  await host.keyboard.press("Control+z");
  await expect(field(host, "Position")).toHaveValue("");
  await expectSettings(host, { ...quick, window: 150 });

  await host.getByRole("tab", { name: "Overview" }).focus();
  await host.keyboard.press("Control+z");
  await expectSettings(host, quick);
  await host.keyboard.press("Control+y");
  await expectSettings(host, { ...quick, window: 150 });

  await button(host, "Host").focus();
  await host.evaluate(() => delete window.left);
  await host.keyboard.press("Control+z");
  expect(await host.evaluate(() => window.left)).toBe(true);
  await expectSettings(host, { ...quick, window: 150 });

  await host.locator("var-lab").evaluate((lab) => lab.setAttribute("locked", "window"));
  await expect(button(host, "Undo")).toBeDisabled();
});
