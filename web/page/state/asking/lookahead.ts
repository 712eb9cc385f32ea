import type { Question } from "../../../engine/protocol.ts";
import type { AskOptions } from "../../../engine/scheduler/engine.ts";
import type { Section, Settings } from "../../../engine/types.ts";
import type { Inputs } from "../inputs.ts";
import { compact } from "../values.ts";
import type { SharedChoices } from "../viewpoint.ts";

/** What a move of a slider would change. */
export interface Move {
  patch: Settings;
  choices?: SharedChoices;
}

/** What Lookahead needs of the lab. */
interface Asker {
  readonly inputs: Inputs;
  readonly view: { question(view: string): Question };
  readonly runs: { sliding: boolean; busy: boolean };
  ask<T>(question: Question, inputs: Inputs, options: AskOptions<T>): Promise<T>;
}

interface Job {
  key: string;
  inputs: Inputs;
  question: Question;
}

/** So many stops are always worked out. */
const likeliest = 2;
/** Further stops follow until all have taken so many milliseconds, which also bounds their memory. */
const allowance = 2000;

const keyOf = ({ settings, problem }: Inputs, question: Question) => JSON.stringify([settings, problem, question]);

/** While the engine is idle, works out what the views on show would say at a slider's other stops. */
export class Lookahead {
  /** The views on show, and whether each has drawn its present answer. */
  private readonly views = new Map<object, { view: string; drawn: boolean }>();
  private readonly answers = new Map<string, { section: Section; milliseconds: number }>();
  private files?: Inputs["files"];
  private moves?: () => Move[];
  private usual?: () => Move[];
  private work?: AbortController;

  constructor(private readonly lab: Asker) {}

  /** `moves` are the likely ones, the likeliest first; undefined when no slider is in hand. */
  expect(moves?: () => Move[]): void {
    this.moves = moves;
    if (moves) this.start();
  }

  /** The moves to expect while no slider is in hand, since a finger gives no warning as a pointer does. */
  expectAtRest(moves?: () => Move[]): void {
    this.usual = moves;
    if (!this.moves) this.start();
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
    return answer?.section;
  }

  private start(): void {
    const views = [...this.views.values()];
    const moves = this.moves ?? (this.lab.runs.busy ? undefined : this.usual);
    if (this.work || !moves || !views.every(({ drawn }) => drawn)) return;
    if (this.files !== this.lab.inputs.files) this.answers.clear();
    this.files = this.lab.inputs.files;
    const work = new AbortController();
    this.work = work;
    // Whatever goes wrong here is told if the slider does get there.
    this.foresee(moves, views, work.signal)
      .catch(() => {})
      .then(() => {
        if (this.work !== work) return;
        this.work = undefined;
        if (this.moves && this.moves !== moves) this.start();
      });
  }

  private async foresee(moves: () => Move[], views: { view: string }[], signal: AbortSignal): Promise<void> {
    const { lab, answers } = this;
    const stops = moves().map(({ patch, choices }) => {
      const inputs = { ...lab.inputs, settings: compact({ ...lab.inputs.settings, ...patch }) };
      const questions = views.map(({ view }) => ({ ...lab.view.question(view), ...choices }));
      return questions.map((question) => ({ key: keyOf(inputs, question), inputs, question }));
    });
    const keys = new Set(stops.flat().map(({ key }) => key));
    for (const key of answers.keys()) if (!keys.has(key)) answers.delete(key);

    let spent = 0;
    const sparing = moves !== this.moves;
    for (const job of stops.slice(0, likeliest).flat()) spent += await this.answer(job, { signal, sparing });
    if (this.moves !== moves) return;
    for (const job of lab.runs.sliding ? [] : (stops[0] ?? [])) await this.complete(job, signal);
    for (const job of stops.slice(likeliest).flat()) {
      if (this.moves !== moves) return;
      if (spent < allowance) spent += await this.answer(job, { signal, sparing: true, uncached: true });
      else answers.delete(job.key);
    }
  }

  /** Returns the milliseconds that the answer took, now or earlier. */
  private async answer({ key, inputs, question }: Job, options: AskOptions<Section>): Promise<number> {
    const start = performance.now();
    const answer = this.answers.get(key) ?? {
      section: await this.lab.ask<Section>(question, inputs, { ...options, ahead: true }),
      milliseconds: performance.now() - start,
    };
    this.answers.set(key, answer);
    return answer.milliseconds;
  }

  /** Replaces a quick answer by the fuller one that it names. */
  private async complete({ key, inputs, question }: Job, signal: AbortSignal): Promise<void> {
    const answer = this.answers.get(key);
    if (!answer?.section.fuller) return;
    const fuller = { ...question, ...answer.section.fuller };
    answer.section = await this.lab.ask<Section>(fuller, inputs, { signal, ahead: true, sparing: true });
  }
}
