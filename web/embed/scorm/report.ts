/** Tells a learning platform, by SCORM 1.2, whether the lesson is completed, its score and the bookmark. Nothing else is ever sent. */

export interface Progress {
  exercises: number;
  right: number;
  /** The student has done more than open the lesson. */
  begun: boolean;
  /** At least one exercise is settled. */
  answered: boolean;
  completed: boolean;
  bookmark: string;
}

interface Api {
  LMSInitialize(empty: ""): unknown;
  LMSGetValue(key: string): string;
  LMSSetValue(key: string, value: string): unknown;
  LMSCommit(empty: ""): unknown;
  LMSFinish(empty: ""): unknown;
}

/** The platform puts its API on a window above the lesson's, or above the one that opened it. */
function apiAbove(from: Window | null): Api | undefined {
  if (!from) return undefined;
  try {
    const { API } = from as { API?: Api };
    if (API?.LMSInitialize) return API;
  } catch {
    // A window of another origin may not be looked into.
  }
  return from.parent === from ? undefined : apiAbove(from.parent);
}

const agreed = (reply: unknown) => String(reply) === "true";

const status = "cmi.core.lesson_status";
const raw = "cmi.core.score.raw";
const bookmark = "cmi.suspend_data";

/** Milliseconds between tries, while the platform does not answer. */
const retryAfter = 10_000;

/**
 * A value that differs from the right one, and would do no harm if it stayed. Moodle sends only the values that have
 * changed since it last tried, whether or not that try arrived, so a lost value goes out again only after another.
 */
function detour(key: string, value: string): string {
  if (key === status) return value === "incomplete" ? "browsed" : "incomplete";
  if (key === bookmark) return `${value} `;
  if (key.includes("score")) return String(Math.abs(Number(value) - 0.001));
  return value === "" ? "suspend" : "";
}

/** "review" is a visit that the platform does not count, and "lost" means that it lacks some of the progress. */
export type Standing = "recorded" | "review" | "lost";

export class Platform {
  standing: Standing = "lost";

  private api = apiAbove(window) ?? apiAbove(window.top?.opener);
  /** What the platform holds for certain, and what it is to hold. */
  private held: Record<string, string> = {};
  private wanted: Record<string, string> = {};
  /** The keys of a try that failed. */
  private readonly lost = new Set<string>();
  private timer?: ReturnType<typeof setTimeout>;

  /** `changed` is called after each try. */
  constructor(private readonly changed: () => void) {
    const { api } = this;
    if (!api || !agreed(api.LMSInitialize(""))) {
      this.api = undefined;
      return;
    }
    for (const key of [status, raw, bookmark]) this.held[key] = String(api.LMSGetValue(key) ?? "");
    const mode = api.LMSGetValue("cmi.core.lesson_mode");
    const counts = !["review", "browse"].includes(mode) && api.LMSGetValue("cmi.core.credit") !== "no-credit";
    this.standing = counts ? "recorded" : "review";
    // Moodle would take a lesson that ends while "not attempted" for completed.
    if (!counts && this.held[status] === "not attempted") api.LMSSetValue(status, "browsed");
    window.addEventListener("online", () => this.send());
    window.addEventListener("pagehide", () => {
      this.send();
      this.api?.LMSFinish("");
      this.api = undefined;
    });
  }

  get bookmark(): string | undefined {
    return this.held[bookmark];
  }

  /** A later visit never lowers a score, or takes back a completion. */
  report(progress: Progress): void {
    if (this.standing === "review") return;
    const best = { ...this.held, ...this.wanted };
    const done = ["completed", "passed"].includes(best[status]);
    if (!done) this.wanted[status] = progress.completed ? "completed" : "incomplete";
    const score = Math.round((100 * progress.right) / progress.exercises);
    if (progress.answered && score > Number(best[raw] || -1)) {
      Object.assign(this.wanted, { "cmi.core.score.min": "0", "cmi.core.score.max": "100", [raw]: String(score) });
    }
    this.wanted["cmi.core.exit"] = done || progress.completed ? "" : "suspend";
    this.wanted[bookmark] = progress.bookmark;
    this.send();
  }

  private send(): void {
    clearTimeout(this.timer);
    const due = Object.entries(this.wanted).filter(([key, value]) => value !== this.held[key] || this.lost.has(key));
    if (!this.api || due.length === 0) return;
    const again = due.filter(([key]) => this.lost.has(key));
    if (again.length > 0) this.commit(again.map(([key, value]) => [key, detour(key, value)]));
    if (this.commit(due)) {
      Object.assign(this.held, this.wanted);
      this.lost.clear();
    } else {
      for (const [key] of due) this.lost.add(key);
      this.timer = setTimeout(() => this.send(), retryAfter);
    }
    this.standing = this.lost.size > 0 ? "lost" : "recorded";
    this.changed();
  }

  private commit(values: [string, string][]): boolean {
    try {
      const replies = values.map(([key, value]) => this.api?.LMSSetValue(key, value));
      return [...replies, this.api?.LMSCommit("")].every(agreed);
    } catch {
      // A platform may let the failure of its request through.
      return false;
    }
  }
}
