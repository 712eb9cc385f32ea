import type { ReactiveController, ReactiveControllerHost } from "lit";
import type { Question } from "../../engine/protocol.ts";
import type { Section } from "../../engine/section.ts";
import { Query } from "../state/asking/query.ts";
import type { Inputs } from "../state/inputs.ts";
import type { Lab } from "../state/lab.ts";

/** A view's answer, asked for in stages: a quick one first, and then the fuller one that it names. */
export class StagedQuery implements ReactiveController {
  private readonly query: Query<Section>;
  /** The keys that the answer on show asked to have set. */
  private fuller?: Section["fuller"];
  private asked?: { inputs: Inputs; question: string };

  constructor(
    private readonly host: ReactiveControllerHost & { lab: Lab },
    private readonly question: () => Question,
  ) {
    // It comes before the query, which then asks for the stage that this has settled.
    host.addController(this);
    this.query = new Query<Section>(host, () => ({ ...question(), ...this.fuller }));
  }

  hostUpdate(): void {
    const { inputs, runs } = this.host.lab;
    const { value, outdated, busy, problem } = this.query;
    const question = JSON.stringify(this.question());
    if (inputs !== this.asked?.inputs || question !== this.asked.question) {
      this.asked = { inputs, question };
      this.fuller = undefined;
    } else if (value?.fuller && !outdated && !busy && !problem && !runs.sliding) {
      this.fuller = value.fuller;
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

  /** The figures on show answer an earlier question. */
  get outdated(): boolean {
    return this.query.outdated && !this.fuller;
  }

  /** The figures on show answer an earlier question, and have done so for long enough to say it. */
  get stale(): boolean {
    return this.outdated && this.query.slow;
  }
}
