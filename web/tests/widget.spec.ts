import { acme, analyze, button, expectShown, faultsOf, pick, rows, settled, tool, type, upload } from "./calculator.ts";
import { expect, ready } from "./fixture.ts";
import { test } from "./site.ts";

const quick = { window: 250, levels: [0.99], models: ["constant/empirical", "ewma/normal"] };
const settings = (more = {}) => `settings='${JSON.stringify({ ...quick, ...more })}'`;
const script = (site) => `<script src="${site.dist}varlab.js"></script>`;
const heightOf = async (element) => (await element.boundingBox()).height;
const reading = (scope) => scope.locator(".reading");

test("a widget is one figure and its control, with its warnings, under 520 px on any screen", async ({
  host,
  site,
}) => {
  const tags = [
    `<var-lab widget="distribution" controls="level" ${settings()}></var-lab>`,
    `<var-lab widget="explain" controls="day window" ${settings({ window: 60, levels: [0.999] })}></var-lab>`,
    `<var-lab widget="backtest/statistics" controls="model level" sample="swx" ${settings()}></var-lab>`,
  ];
  await host.goto(site.page(script(site) + tags.join("")));
  const widgets = await host.locator("var-lab").all();
  for (const width of [1280, 375]) {
    await host.setViewportSize({ width, height: 1700 });
    for (const widget of widgets) {
      await ready(widget);
      await expect(widget.locator("varlab-chart, varlab-table")).toHaveCount(1);
      expect(await heightOf(widget)).toBeLessThan(520);
      await expect(widget.locator("input[type=range]").last()).toBeInViewport({ ratio: 1 });
    }
    expect(await faultsOf(host)).toEqual([]);
  }
  const [first, warned] = widgets;
  await expect(warned.getByRole("group", { name: "Warnings" })).toContainText("60 days");
  await expect(first.locator("input:visible, select")).toHaveCount(2);
  await expect(reading(first)).toContainText("99 of 100");
  await first.getByRole("slider", { name: "Confidence level" }).press("Home");
  await expect(first.getByRole("textbox", { name: "Confidence level" })).toHaveValue("80%");
  await expect(reading(first)).not.toContainText("99 of 100");
});

test("a wrong name in a tag is answered with the right ones", async ({ host, site }) => {
  const cases = [
    ['widget="distrbution"', /“distrbution”.*Choose from: calculator, distribution/],
    ['widget="calculator/nothing"', /“nothing”.*choose from: distribution, calculated/],
    ['widget="calculator" controls="window"', /“window”.*Choose from: level, correlation/],
    [`widget="distribution" choices='{"model": 7}' ${settings()}`, /“model” cannot be “7”.*0, 1/],
    ['widget="distribution" controls="level window model"', /at most 2/],
    ['controls="level"', /belong to a “widget”/],
    [`problem='{"positions": [{"value": "10m"}]}'`, /“problem”.*plain numbers/],
    [`panels="calculator" problem='{"days": 5, "violations": 9}'`, /cannot be 9 violations in 5 days/],
  ];
  await host.goto(site.page(script(site) + cases.map(([tag]) => `<var-lab ${tag}></var-lab>`).join("")));
  for (const [i, [, message]] of cases.entries()) {
    const element = host.locator("var-lab").nth(i);
    await element.scrollIntoViewIfNeeded();
    await expect(element.getByRole("alert").filter({ hasText: message })).toBeVisible();
  }
});

async function embed(page, title, ...controls) {
  await (await tool(page, title, "Embed this")).click();
  const dialog = page.getByRole("dialog");
  for (const name of controls) await dialog.getByRole("checkbox", { name, exact: true }).check();
  return dialog;
}

const snippet = (dialog, name = "allows scripts") => dialog.getByRole("textbox", { name }).inputValue();

test("“Embed this” builds the tag by ticking, and both snippets show what its preview did", async ({
  host,
  site,
  elsewhere,
}) => {
  await host.goto(`${elsewhere.dist}varlab.html#sample=swx&settings=${JSON.stringify(quick)}`);
  await settled(host);
  await host.getByRole("combobox", { name: "Model", exact: true }).selectOption("0");
  const dialog = await embed(host, "The next day's loss", "Confidence level", "Window");
  await expect(dialog.getByRole("checkbox", { name: "Horizon" })).toBeDisabled();
  await ready(dialog);
  await expect(dialog.getByRole("slider", { name: "Window" })).toBeVisible();
  const dataOf = (scope) => scope.locator("varlab-chart").evaluate(({ chart }) => JSON.stringify(chart.data));
  const previewed = await dataOf(dialog);
  expect(await faultsOf(host)).toEqual([]);
  const [element, iframe] = [await snippet(dialog), await snippet(dialog, "strips scripts")];
  expect(element).toContain("controls='level window'");

  await host.goto(site.page(iframe + element));
  for (const scope of [host.frameLocator("iframe"), host]) {
    await scope.locator("var-lab").scrollIntoViewIfNeeded();
    await ready(scope);
    await expect(scope.getByText("· Historical simulation")).toBeVisible();
    await expect.poll(() => dataOf(scope)).toBe(previewed);
  }
});

test("the user's own data travels in a tag only when ticked, and the dialog says which", async ({ host, site }) => {
  await host.goto(`${site.dist}varlab.html#settings=${JSON.stringify(quick)}`);
  await upload(host, acme);
  const title = await host.locator('varlab-table:has([data-id="next"]) h3').textContent();
  const dialog = await embed(host, title);
  const price = acme.data.split("\n")[5];
  await expect(dialog).toContainText("It holds none of your data");
  const apart = await snippet(dialog);
  expect(apart).not.toContain(price);
  await dialog.getByLabel("Include my data: acme.csv").check();
  await expect(dialog).toContainText("Whoever gets it can read what you have ticked");
  const inside = await snippet(dialog);
  expect(inside).toContain(price);

  const { models } = await analyze([acme], quick);
  for (const tag of [inside, apart]) {
    if (tag === apart) site.put(acme.name, acme.data);
    await host.goto(site.page(tag));
    await ready(host);
    expectShown((await rows(host, "next"))[0][1], models[0].levels[0].next.var);
  }
});

test("a widget of the calculator needs no file, and names what is impossible", async ({ host, site }) => {
  await host.goto(
    site.page(`${script(site)}<var-lab widget="calculator" controls="correlation distribution"></var-lab>`),
  );
  await expect(reading(host)).toContainText("512,325");
  await host.getByRole("slider", { name: "Correlation" }).press("End");
  await expect(reading(host)).toContainText("581,587");
  await pick(host, "Distribution", "Student t");
  await expect(reading(host)).not.toContainText("581,587");
  await type(host, "Correlation", "2");
  await expect(host.getByRole("alert").filter({ hasText: "between −1 and 1" })).toBeVisible();
  expect(await heightOf(host.locator("var-lab"))).toBeLessThan(520);
  await expect(button(host, "Open files")).toHaveCount(0);
});
