import type { ReactiveController, ReactiveControllerHost } from "lit";
import type { Question } from "../../engine/protocol.ts";
import type { Section } from "../../engine/section.ts";
import type { Inputs } from "../state/inputs.ts";
import type { Lab } from "../state/lab.ts";
import { Query } from "../state/query.ts";

/** A view's answer, asked for in stages: a quick one first, and then fuller ones for as long as it is provisional. */
export class StagedQuery implements ReactiveController {
  private readonly query: Query<Section>;
  private stage = 0;
  private asked?: { inputs: Inputs; question: string };

  constructor(
    private readonly host: ReactiveControllerHost & { lab: Lab },
    private readonly question: () => Question,
  ) {
    // It comes before the query, which then asks for the stage that this has settled.
    host.addController(this);
    this.query = new Query<Section>(host, () => ({ ...question(), stage: this.stage }));
  }

  hostUpdate(): void {
    const { inputs, runs } = this.host.lab;
    const { value, outdated, busy, problem } = this.query;
    const question = JSON.stringify(this.question());
    if (inputs !== this.asked?.inputs || question !== this.asked.question) {
      this.asked = { inputs, question };
      this.stage = 0;
    } else if (value?.provisional && !outdated && !busy && !problem && !runs.sliding) {
      this.stage++;
    }
  }

  get value() {
    return this.query.value;
  }

  get basis() {
    return this.query.basis;
  }

  get partial() {
    return this.query.partial;
  }

  get problem() {
    return this.query.problem;
  }

  /** The figures on show answer an earlier question, and have done so for long enough to say it. */
  get stale(): boolean {
    return this.query.outdated && this.query.slow && this.stage === 0;
  }
}
