import type { Question } from "../../engine/protocol.ts";
import type { Section } from "../../engine/types.ts";
import { Query } from "../state/asking/query.ts";
import type { Inputs } from "../state/inputs.ts";

/** A view's answer, asked for in stages: a quick one first, and then the fuller one that it names. */
export class StagedQuery extends Query<Section> {
  /** What the quick answer says must be added to the question to get the fuller one. */
  private fuller?: Section["fuller"];
  private asked?: { inputs: Inputs; question: string };

  override hostUpdate(): void {
    const { inputs, runs } = this.host.lab;
    const question = JSON.stringify(super.question());
    if (inputs !== this.asked?.inputs || question !== this.asked.question) {
      this.asked = { inputs, question };
      this.fuller = undefined;
    } else if (this.value?.fuller && !super.outdated && !this.busy && !this.problem && !runs.sliding) {
      this.fuller = this.value.fuller;
    }
    super.hostUpdate();
  }

  protected override question(): Question | undefined {
    const quick = super.question();
    return quick && { ...quick, ...this.fuller };
  }

  /** A quick answer does not count as outdated while the fuller one is on its way. */
  override get outdated(): boolean {
    return super.outdated && !this.fuller;
  }

  /** The figures on show answer an earlier question, and have done so for long enough to say it. */
  get stale(): boolean {
    return this.outdated && this.slow;
  }
}
