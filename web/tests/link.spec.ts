import { formatLink, parseLink } from "../embed/link.ts";
import { ConfigError } from "../embed/values.ts";
import { settingsOf, upload } from "./calculator.ts";
import { expect, frozen, pageUrl, ready, test } from "./fixture.ts";
import { prices, random } from "./prices.ts";

async function openShare(page) {
  await page.getByRole("tab", { name: "Report" }).click();
  await page.getByRole("button", { name: "Share a link" }).click();
  return page.getByRole("textbox", { name: "Link" });
}

test("a mangled link is refused in words, or else read as one that can be written again", () => {
  const next = random(8);
  const pick = (list) => list[Math.floor(next() * list.length)];
  const lesson = JSON.parse(frozen("lesson-v1.json"));
  const seeds = [
    frozen("link-v1.txt"),
    formatLink({ lesson }),
    `#settings=${frozen("settings-v1.json")}&data=1%0A2&name=a`,
  ];
  const scraps = [
    "",
    "&",
    "=",
    "%",
    "%00",
    "%E0%A4",
    "\ud800",
    "{",
    "]",
    '"',
    ",",
    "null",
    "1e999",
    "&v=2",
    "&src=a.csv",
  ];
  scraps.push("__proto__", '"__proto__":{"polluted":1},', "&lesson=constructor", "&panels=,", "[".repeat(20_000));
  const outcomes = { read: 0, refused: 0 };
  for (let round = 0; round < 5000; round++) {
    let link = pick(seeds);
    for (let edits = pick([1, 1, 2, 4]); edits > 0; edits--) {
      const at = Math.floor(next() * link.length);
      link = link.slice(0, at) + pick(scraps) + link.slice(at + pick([0, 0, 1, 5, 1000]));
    }
    try {
      const written = formatLink(parseLink(link));
      if (formatLink(parseLink(written)) !== written) throw new Error("it changed on the way");
      outcomes.read++;
    } catch (error) {
      if (!(error instanceof ConfigError)) throw new Error(`${link}: ${error.stack}`);
      outcomes.refused++;
    }
  }
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(250);
  expect({}.polluted).toBeUndefined();
});

test("a link has no key for an address, and a newer one is not guessed at", () => {
  expect(() => parseLink("#src=prices.csv")).toThrow(/cannot be “src”/);
  expect(() => parseLink("#lesson-src=lesson.json")).toThrow(/cannot be “lesson-src”/);
  expect(() => parseLink("#lesson=lesson.json")).toThrow(/Choose from: var, es, normal/);
  expect(() => parseLink("#v=2&future=1")).toThrow(/version “2”/);
  expect(() => parseLink(`#settings={"a":${"[".repeat(50_000)}${"]".repeat(50_000)}}`)).toThrow(ConfigError);
  expect(parseLink("#top")).toEqual({});
});

test("every name and size in the settings is listed, and none is left in without consent", async ({ lab }) => {
  const settings = {
    window: 250,
    input: {
      kind: "prices",
      columns: ["secret1"],
      files: { secret2: { sheet: "secret0" } },
      jumps: [{ series: "secret4", answer: "keep" }],
      scale: { secret11: 100 },
      confirmed: { yield: ["secret12"] },
    },
    portfolio: { weights: { secret3: 1 }, value: 54321 },
    stress: { shocks: { secret5: -0.1 } },
    periods: [{ label: "secret6", from: "2020-01-01" }],
    sweep: [{ series: ["secret13"] }, { nu: [4, 5] }],
    models: [
      { model: "given", var: { 0.99: "secret7" }, es: { 0.99: "secret8" } },
      { model: "ewma/t", nu: 4, label: "secret9" },
      { model: "blend", of: ["garch/t", { model: "ewma/t", label: "secret10" }] },
    ],
  };
  await lab.goto(`${pageUrl}${formatLink({ settings })}&data=1%0A2`);
  await expect.poll(() => settingsOf(lab)).toEqual(settings);
  const link = await (await openShare(lab)).inputValue();
  const listed = await lab.getByRole("dialog").getByText("Include my holdings").textContent();
  const secrets = (text) => text.match(/secret\d+/g).sort();
  expect(secrets(listed)).toEqual(secrets(JSON.stringify(settings)));
  expect(listed).toContain("54,321");
  expect(parseLink(new URL(link).hash).settings).toEqual({
    window: 250,
    input: { kind: "prices" },
    periods: [{ from: "2020-01-01" }],
    sweep: [{ nu: [4, 5] }],
    models: [
      { model: "ewma/t", nu: 4 },
      { model: "blend", of: ["garch/t", "ewma/t"] },
    ],
  });
});

test("settings that name no sample stay on the one that they were written for", async ({ lab }) => {
  await lab.goto(`${pageUrl}#settings=${encodeURIComponent('{"to":"1987-10-19"}')}`);
  await expect(lab.getByText("For the day after 1987-10-19")).toBeVisible();
});

test("a shared link brings back the sample and the settings", async ({ lab }) => {
  await lab.getByRole("combobox", { name: "Data" }).selectOption("swx");
  await ready(lab);
  await lab.getByRole("textbox", { name: "Confidence level" }).fill("97.5");
  await lab.keyboard.press("Enter");
  const link = await (await openShare(lab)).inputValue();
  const settings = await settingsOf(lab);
  await lab.goto("about:blank");
  await lab.goto(link);
  await ready(lab);
  await expect(lab.getByRole("combobox", { name: "Data" })).toHaveValue("swx");
  expect(settings.levels).toContain(0.975);
  expect(await settingsOf(lab)).toEqual(settings);
});

test("a link to one's own data names nothing unless one agrees, and then waits for the reader's file", async ({
  lab,
}) => {
  const data = prices({ names: ["Hush", "Mum"] });
  const settings = { window: 200, portfolio: { weights: { Hush: 0.25, Mum: 0.75 } } };
  await upload(lab, { name: "private.csv", data });
  await expect(lab.getByRole("combobox", { name: "Data" })).toHaveValue("");
  await lab.goto(pageUrl + formatLink({ sample: "own", settings }));
  await expect.poll(() => settingsOf(lab)).toEqual(settings);
  await lab.goto(`${pageUrl}#anchor`);
  const box = await openShare(lab);
  expect(parseLink(new URL(await box.inputValue()).hash)).toEqual({ sample: "own", settings: { window: 200 } });
  await lab
    .getByRole("dialog")
    .getByRole("checkbox", { name: /Hush 25% and Mum 75%/ })
    .check();
  const link = await box.inputValue();
  expect(parseLink(new URL(link).hash)).toEqual({ sample: "own", settings });

  await lab.goto("about:blank");
  await lab.goto(link);
  await expect(lab.getByText("for a file of your own")).toBeVisible();
  await ready(lab);
  await upload(lab, { name: "theirs.csv", data });
  await expect.poll(() => settingsOf(lab)).toEqual(settings);
  await ready(lab);
  await expect(lab.getByText("for a file of your own")).toBeHidden();
});

for (const [fragment, message] of [
  ['settings={"models":5}', /models/],
  ['settings={"window":1e999}', /window is Infinity/],
  ['settings={"window":', /cut short/],
  ["sample=prices.csv", /nyse, swx/],
]) {
  test.describe(() => {
    test.use({ fragment });
    test(`#${fragment} is explained, and the page still opens`, async ({ lab }) => {
      await expect(lab.getByRole("alert").filter({ hasText: "This link was not opened" })).toContainText(message);
      await ready(lab);
    });
  });
}
