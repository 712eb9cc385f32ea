/** Tells a learning platform, by SCORM 1.2, whether the lesson is completed and its score. Nothing else is ever sent. */

export interface Progress {
  exercises: number;
  right: number;
  completed: boolean;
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

const [status, score] = ["cmi.core.lesson_status", "cmi.core.score"];

export class Platform {
  private api = apiAbove(window) ?? apiAbove(window.top?.opener);
  /** The platform holds this. A later visit never lowers a score, or takes back a completion. */
  private held = { status: "", score: -1 };

  constructor() {
    const { api } = this;
    if (!api || !agreed(api.LMSInitialize(""))) {
      this.api = undefined;
      return;
    }
    this.held = { status: api.LMSGetValue(status), score: Number(api.LMSGetValue(`${score}.raw`) || -1) };
    window.addEventListener("pagehide", () => {
      this.api?.LMSFinish("");
      this.api = undefined;
    });
  }

  /** Returns whether the platform has the progress. */
  report({ exercises, right, completed }: Progress): boolean {
    const { api, held } = this;
    if (!api) return false;
    const values: Record<string, string> = {};
    const next = { ...held };
    if (!["completed", "passed"].includes(held.status)) next.status = completed ? "completed" : "incomplete";
    if (exercises > 0) next.score = Math.max(held.score, Math.round((100 * right) / exercises));
    if (next.score !== held.score) {
      Object.assign(values, { [`${score}.min`]: "0", [`${score}.max`]: "100", [`${score}.raw`]: String(next.score) });
    }
    if (next.status !== held.status) values[status] = next.status;
    if (Object.keys(values).length === 0) return true;
    const replies = Object.entries(values).map(([key, value]) => api.LMSSetValue(key, value));
    const taken = [...replies, api.LMSCommit("")].every(agreed);
    if (taken) this.held = next;
    return taken;
  }
}
