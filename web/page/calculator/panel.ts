import { css, html, nothing } from "lit";
import { messageOf } from "../../engine/errors.ts";
import type { CalculatorProblem } from "../../engine/types.ts";
import { type Download, downloadButtons } from "../blocks/downloads.ts";
import "../blocks/view.ts";
import "../controls/levels.ts";
import { customElement, Panel } from "../panel.ts";
import { tabList, tabStyles } from "../panels/tabs.ts";
import { calculation, examples, type Kind, kindOf, levelsOf } from "../state/settings/stated.ts";
import { compact } from "../state/values.ts";
import { countForm } from "./count.ts";
import { outcomesForm } from "./outcomes.ts";
import { volatilitiesForm } from "./volatilities.ts";

const tabs: { id: Kind; title: string }[] = [
  { id: "volatilities", title: "Volatilities" },
  { id: "outcomes", title: "Outcomes" },
  { id: "count", title: "A count of violations" },
];

const forms = { volatilities: volatilitiesForm, outcomes: outcomesForm, count: countForm };

/** Estimates cut to the digits that a box can show. Correlations stay whole, since rounding could make them impossible. */
function legible(problem: CalculatorProblem): CalculatorProblem {
  const cut = (figure: number | undefined, digits: number) => figure && Number(figure.toPrecision(digits));
  const positions = problem.positions?.map(({ name, value, volatility, mean }) =>
    compact({ name, value: cut(value, 9), volatility: cut(volatility, 6), mean: cut(mean, 6) }),
  );
  return { ...problem, positions };
}

/** The calculator that needs no data: a form, and its answer. */
@customElement("varlab-calculator")
export class Calculator extends Panel {
  static override styles = [
    tabStyles,
    css`
      .fields { grid-template-columns: repeat(auto-fill, minmax(128px, 1fr)); gap: 8px 10px; }
      .fields .field > span:first-child { white-space: nowrap; }
      .entry, .outcome { display: grid; grid-template-columns: minmax(0, 1fr) auto; gap: 6px; align-items: start; }
      .outcome { grid-template-columns: minmax(0, 1fr) 124px auto; }
      .entries, .card.stack, fieldset.stack { gap: 8px; }
      .entries > * + * { padding-top: 8px; border-top: 1px solid var(--line); }
      .cards { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(340px, 100%), 1fr)); gap: 10px; }
      .card { padding: 8px 10px; }
      button.remove { min-width: 26px; margin-top: 25px; }
      .matrix { width: auto; }
      .matrix :is(th, td) { padding: 2px 4px; border: 0; }
      .matrix input { width: 92px; max-width: none; }
      .close { align-items: end; gap: 8px 20px; padding-bottom: 14px; border-bottom: 1px solid var(--line); }
      varlab-levels { flex: 0 1 300px; }
      .close .row { gap: 0 4px; }
    `,
  ];

  protected override readonly followsRuns = true;

  private turnTo(kind: Kind): void {
    if (kind !== kindOf(this.lab.problem)) this.lab.setProblem(this.lab.view.forms[kind] ?? examples[kind]);
  }

  private fill(): void {
    const { lab } = this;
    const fill = async () => {
      const problem = legible(await lab.ask<CalculatorProblem>({ view: "stated" }));
      lab.setProblem({ ...problem, levels: levelsOf(lab.problem) });
      const linear = lab.settings.portfolio?.positions ? " Each risk factor is held by its first-order exposure." : "";
      lab.tell(
        `The form holds today's exposures, with the sample means, volatilities and correlations of the last window.${linear}`,
      );
    };
    lab.runs.enqueue(fill).catch((error) => lab.tell(`The form was not filled. ${messageOf(error)}`, "bad"));
  }

  override render() {
    const { lab } = this;
    const kind = kindOf(lab.problem);
    const locked = lab.isLocked("problem");
    const { calculatorError } = lab.runs;
    const fillable = kind === "volatilities" && (lab.showsData || !lab.inputs.sample);
    return html`<div class="stack">
      <div class="row ends" ?hidden=${locked}>
        ${tabList({ label: "Kinds of problem", look: "pills", tabs, current: kind }, (kind) => this.turnTo(kind))}
        <div>
          ${fillable ? html`<button class="quiet" @click=${this.fill}>Fill from the open data</button>` : nothing}
          <button class="quiet" @click=${() => lab.setProblem(examples[kind])}>Back to the example</button>
        </div>
      </div>
      <div id="tabpanel" role="tabpanel" aria-labelledby="tab-${kind}" class="stack">
        <fieldset class="stack" aria-label="The problem" ?disabled=${locked}>${forms[kind](lab)}</fieldset>
        <div role="alert" ?hidden=${!calculatorError}>${calculatorError ? html`<p class="note" data-tone="bad">${calculatorError.message}</p>` : nothing}</div>
        <div class="row ends close">
          <varlab-levels .lab=${lab} stated brief></varlab-levels>
          <div class="row"><slot></slot>${calculatorError ? nothing : downloadButtons(this, "the answer", this.downloads())}</div>
        </div>
        <varlab-view view=${calculation} .lab=${lab}></varlab-view>
      </div>
    </div>`;
  }

  private downloads(): Download[] {
    const answer = <T>(format: string) => this.lab.ask<T>({ view: calculation, format });
    const json = async () => `${JSON.stringify(await answer("json"), null, 2)}\n`;
    const csv = async () => (await answer<{ text: string }>("csv")).text;
    return [
      ["CSV", async () => ({ name: "varlab-answer.csv", type: "text/csv", data: await csv() })],
      ["JSON", async () => ({ name: "varlab-answer.json", type: "application/json", data: await json() })],
    ];
  }
}
