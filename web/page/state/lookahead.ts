import type { AskOptions } from "../../engine/engine.ts";
import type { Question } from "../../engine/protocol.ts";
import type { Section } from "../../engine/section.ts";
import type { Settings } from "../../engine/types.ts";
import type { Inputs } from "./inputs.ts";
import { compact } from "./values.ts";
import type { SharedChoices } from "./viewpoint.ts";

/** What a move of a slider would change. */
export interface Move {
  patch: Settings;
  choices?: SharedChoices;
}

/** What Lookahead needs of the lab. */
interface Asker {
  readonly inputs: Inputs;
  readonly view: { question(view: string): Question };
  readonly runs: { sliding: boolean };
  ask<T>(question: Question, inputs: Inputs, options: AskOptions<T>): Promise<T>;
}

const mostKept = 4;

const keyOf = ({ settings, problem }: Inputs, question: Question) => JSON.stringify([settings, problem, question]);

/** While the engine is idle and a slider is in hand, works out what the views on show would say at its next stop. */
export class Lookahead {
  /** The views on show, and whether each has drawn its present answer. */
  private readonly views = new Map<object, { view: string; drawn: boolean }>();
  private readonly answers = new Map<string, Section>();
  private files?: Inputs["files"];
  private moves?: () => Move[];
  private work?: AbortController;

  constructor(private readonly lab: Asker) {}

  /** `moves` are the likely ones, the likeliest first; undefined when no slider is in hand. */
  expect(moves?: () => Move[]): void {
    this.moves = moves;
    this.start();
  }

  /** A view says how it stands, or without a state that it has left the page. */
  report(host: object, state?: { view: string; drawn: boolean }): void {
    const wasDrawn = this.views.get(host)?.drawn;
    if (state) this.views.set(host, state);
    else this.views.delete(host);
    if (state?.drawn && !wasDrawn) this.start();
  }

  /** The inputs have changed. The steps that were done stay in the engine's cache. */
  stop(): void {
    this.work?.abort();
    this.work = undefined;
    for (const state of this.views.values()) state.drawn = false;
  }

  /** Gives an answer once, so that each one that is drawn is an object of its own. */
  take(inputs: Inputs, question: Question): Section | undefined {
    if (inputs.files !== this.files) return undefined;
    const key = keyOf(inputs, question);
    const answer = this.answers.get(key);
    this.answers.delete(key);
    return answer;
  }

  private start(): void {
    const views = [...this.views.values()];
    const { moves } = this;
    if (this.work || !moves || !views.every(({ drawn }) => drawn)) return;
    if (this.files !== this.lab.inputs.files) this.answers.clear();
    this.files = this.lab.inputs.files;
    const work = new AbortController();
    this.work = work;
    // Whatever goes wrong here is told if the slider does get there.
    this.foresee(moves(), views, work.signal)
      .catch(() => {})
      .then(() => {
        if (this.work !== work) return;
        this.work = undefined;
        if (this.moves !== moves) this.start();
      });
  }

  private async foresee(moves: Move[], views: { view: string }[], signal: AbortSignal): Promise<void> {
    const { lab } = this;
    const jobs = moves.flatMap(({ patch, choices }) => {
      const inputs = { ...lab.inputs, settings: compact({ ...lab.inputs.settings, ...patch }) };
      return views.map(({ view }) => ({ inputs, question: { ...lab.view.question(view), ...choices } }));
    });
    for (const stage of ["first", "fuller"]) {
      if (stage === "fuller" && lab.runs.sliding) return;
      for (const { inputs, question } of jobs) {
        const key = keyOf(inputs, question);
        const known = this.answers.get(key);
        if (stage === "first" ? known : !known?.fuller) continue;
        this.keep(key, await lab.ask<Section>({ ...question, ...known?.fuller }, inputs, { signal, ahead: true }));
      }
    }
  }

  private keep(key: string, answer: Section): void {
    this.answers.set(key, answer);
    for (const old of [...this.answers.keys()].slice(0, -mostKept)) this.answers.delete(old);
  }
}
