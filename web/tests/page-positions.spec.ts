import { button, faultsOf, field, open, settingsFile, settingsOf, settled, trio, type, upload } from "./calculator.ts";
import { expect, test } from "./fixture.ts";

const position = (page, number) => page.getByRole("group", { name: `Position ${number}`, exact: true });
const held = async (page) => (await settingsOf(page)).portfolio.positions;
const names = async (page) => (await held(page)).map(({ name }) => name).join("");

/** One more position than a page of the list holds, all of the same size. */
const positions = [..."ABCDEFGHIJKLM"].map((name) => ({ type: "asset", series: "Ash", value: 1000, name }));

test.beforeEach(async ({ lab }) => {
  await upload(lab, trio, settingsFile({ models: ["constant/normal"], portfolio: { positions } }));
  await button(lab, "Dismiss").click();
  await open(lab, "Portfolio");
});

test("the keyboard moves a position across pages, and Undo moves it back", async ({ lab }) => {
  await button(position(lab, 11), "Down").press("Enter");
  await expect(button(position(lab, 12), "Down")).toBeFocused();
  await lab.keyboard.press("Enter");
  await expect(button(position(lab, 13), "Down")).toBeFocused();
  await expect(field(position(lab, 13), "Name")).toHaveValue("K");
  await lab.keyboard.press("Enter");
  expect(await names(lab)).toBe("ABCDEFGHIJLMK");

  await lab.keyboard.press("Control+z");
  await expect(field(position(lab, 13), "Name")).toHaveValue("M");
  await lab.keyboard.press("Shift+Tab");
  await lab.keyboard.press("Space");
  await expect(button(position(lab, 12), "Up")).toBeFocused();
  expect(await names(lab)).toBe("ABCDEFGHIJLMK");
});

test("no box keeps what was typed for the position that moved away", async ({ lab }) => {
  await type(position(lab, 1), "Value", "plenty");
  await field(position(lab, 1), "Name").fill("Z");
  await button(position(lab, 1), "Down").click();
  expect(await names(lab)).toBe("BZCDEFGHIJKLM");
  await expect(field(position(lab, 1), "Name")).toHaveValue("B");
  await expect(field(position(lab, 1), "Value")).toHaveValue("1,000");
});

test("a position takes a group, which moves with it and can be cleared", async ({ lab }) => {
  await lab.setViewportSize({ width: 375, height: 800 });
  await type(position(lab, 2), "Group", " Pension ");
  await button(position(lab, 2), "Up").click();
  await settled(lab);
  expect((await held(lab)).slice(0, 2)).toEqual([{ ...positions[1], group: "Pension" }, positions[0]]);
  await expect(field(position(lab, 2), "Group")).toHaveValue("");
  expect(await faultsOf(lab)).toEqual([]);
  await type(position(lab, 1), "Group", "");
  expect((await held(lab))[0]).toEqual(positions[1]);
});
