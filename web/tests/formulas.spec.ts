/** Go writes TeX that only the page reads, so these tests are what finds a mistake in a formula. */
import temml from "temml";
import { button, download, drop, open, settled, sp500, trio } from "./calculator.ts";
import { expect, frozen, test } from "./fixture.ts";

/** Asks the page's engine, and has Temml render each formula of each answer. Gives the fewest that an answer has. */
async function renderAll(page, asks) {
  await settled(page);
  const answers = await page.locator("varlab-app").evaluate(async ({ lab }, asks) => {
    const answers = [];
    for (const { question, files = [], settings = {} } of asks) {
      const formulas = [];
      JSON.stringify(await lab.ask(question, { files, settings }), (key, value) => {
        if (key === "tex") formulas.push(value);
        return value;
      });
      answers.push(formulas);
    }
    return answers;
  }, asks);
  for (const tex of new Set(answers.flat())) {
    // A bare % starts a comment, which would hide the rest of the formula without an error.
    expect(tex).not.toMatch(/(?<!\\)%/);
    expect(() => temml.renderToString(tex, { displayMode: true, throwOnError: true, strict: true }), tex).not.toThrow();
  }
  return Math.min(...answers.map((formulas) => formulas.length));
}

const modelsOf = (page) => page.locator("varlab-app").evaluate(({ lab }) => lab.catalogue.models);
const recent = { files: [sp500], settings: { from: "2018-10-01", window: 250, refit: 250, levels: [0.99] } };
const explained = (settings, files = recent.files) => ({
  question: { view: "explain", day: 1 },
  files,
  settings: { ...(files === recent.files ? recent.settings : { window: 250, refit: 250 }), ...settings },
});

test("every formula of the catalogue and of the tests renders", { tag: "@quick" }, async ({ lab }) => {
  const help = (await modelsOf(lab)).map(({ name }) => ({ question: { view: "help", model: name } }));
  const views = ["backtest", "basel", "orders"].map((view) => ({ ...recent, question: { view } }));
  const methods = ["backtest", "compare", "diagnostics"].map((of) => ({
    ...recent,
    question: { view: "methods", of },
  }));
  expect(await renderAll(lab, [...help, ...views, ...methods])).toBeGreaterThan(0);
});

test("every formula that explains a day renders", async ({ lab }) => {
  const listed = (await modelsOf(lab)).filter(({ readsFile }) => !readsFile);
  const [{ row, shock }] = listed;
  const models = listed.filter((model) => !model.row || model.row === row || model.shock === shock);
  const shares = { shares: { Ash: 30, Birch: -20 } };
  const option = { type: "option", series: "Ash", right: "put", strike: 100, years: 1, volatility: 0.2, quantity: 10 };
  const asks = [
    ...models.map(({ name }) => explained({ models: [name] })),
    explained({ side: "gain", horizon: 10, returns: "log", portfolio: { value: 1e6 } }),
    explained({ horizon: 10, scaling: "sqrt", models: [{ model: "gjr/t", p: 2, q: 2, mean: { ar: 2, ma: 1 } }] }),
    ...["interpolated", "extended"].map((quantile) =>
      explained({ models: [{ model: "constant/empirical", quantile }] }),
    ),
    ...["ccc/normal", "dcc/t", "blend"].map((model) => explained({ portfolio: shares, models: [model] }, [trio])),
    explained({ portfolio: { positions: [option] }, models: ["constant/empirical"] }, [trio]),
  ];
  expect(await renderAll(lab, asks)).toBeGreaterThan(0);
});

test("every formula of the calculator renders", async ({ lab }) => {
  const stated = { value: 100, volatility: 0.02, mean: 0.001 };
  const problems = [
    { horizon: 10, correlation: 0.3, positions: [stated, stated] },
    { distribution: "t", nu: 5, positions: [stated] },
    { distribution: "lognormal", positions: [stated] },
    { positions: [{ price: 50, delta: 3, gamma: -1, volatility: 0.02 }] },
    { positions: [{ outcomes: [0, 1].map((loss) => ({ loss, probability: 0.5 })) }] },
    { days: 250, violations: 7 },
  ];
  const asks = problems.map((settings) => ({ question: { view: "calculate" }, settings }));
  expect(await renderAll(lab, asks)).toBeGreaterThan(0);
});

test("a report keeps the MathML of release 1, and saved TeX cannot become markup", async ({ lab }) => {
  const tex = String.raw`\\text{&#60;img src=x&#62;}`;
  const link = String.raw`\\href{x}{y}`;
  const added = `{"name":"A","text":"","tex":"${tex}"},{"name":"B","text":"","tex":"${link}"},`;
  const data = frozen("report-v1.html").replace(/"models":\[(?=\{"(name|text)")/, (start) => start + added);
  await drop(lab.locator("varlab-app"), { name: "report.html", data });
  await open(lab, "Report");
  await expect(lab.getByRole("textbox", { name: "Title" })).toHaveValue("Week 4");
  await lab.getByLabel("Formulas and assumptions").check();
  const { text } = await download(lab, button(lab, "Save the report"));
  expect(text).toContain('<math display="block"><mrow><msubsup><mi>σ</mi>');
  expect(text).toMatch(/<mtext>&lt;img/);
  expect(text).toContain("\\href</mtext>");
  expect(text).not.toMatch(/<img src="?x|href="x"/);
});
