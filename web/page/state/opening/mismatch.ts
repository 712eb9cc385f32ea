import type { ReactiveController, ReactiveControllerHost } from "lit";
import { pathOf } from "../../../engine/paths.ts";
import type { Problem } from "../../../engine/protocol.ts";
import { toProblem } from "../asking/problem.ts";
import type { Inputs } from "../inputs.ts";
import type { Lab } from "../lab.ts";
import { seriesIn } from "./adapt.ts";
import { seriesNamedIn } from "./series-names.ts";

/** Finds out whether the engine refuses the holdings because the files lack a series that they name. */
export class Mismatch implements ReactiveController {
  /** The files' series, if one that is named is not among them. */
  series?: string[];
  /** Why the files cannot be read at all, which must be settled first. */
  unreadable?: Problem;
  looking = false;

  private of?: Inputs;

  constructor(private readonly host: ReactiveControllerHost & { lab: Lab }) {
    host.addController(this);
  }

  hostUpdate(): void {
    const { inputs, runs } = this.host.lab;
    const [key] = pathOf(runs.problem?.setting ?? "");
    const suspect = ["portfolio", "stress", "sweep"].includes(key) && seriesNamedIn(inputs.settings).length > 0;
    const of = suspect ? inputs : undefined;
    if (of === this.of) return;
    this.of = of;
    this.series = this.unreadable = undefined;
    this.looking = suspect;
    if (of) void runs.enqueue(() => this.look(of));
  }

  private async look(inputs: Inputs): Promise<void> {
    const found = await seriesIn(this.host.lab, inputs).catch(toProblem);
    if (inputs !== this.of) return;
    if (!Array.isArray(found)) this.unreadable = found;
    else if (seriesNamedIn(inputs.settings).some((name) => !found.includes(name))) this.series = found;
    this.looking = false;
    this.host.requestUpdate();
  }
}
