/** The `varlab` command. */
import { readFile, stat } from "node:fs/promises";
import { basename } from "node:path";
import { parseArgs } from "node:util";
import { ConfigError } from "../embed/values.ts";
import { InputError, messageOf } from "../engine/errors.ts";
import { checkFileSize } from "../engine/input.ts";
import { patchAt } from "../engine/paths.ts";
import { Engine } from "../engine/scheduler/engine.ts";
import { decodeText, printable } from "../engine/text.ts";
import type { InputFile, Settings } from "../engine/types.ts";
import { version } from "../engine/version.ts";
import { hostFor } from "../engine/workers/threads.ts";
import { builtInLessons } from "../lessons/index.ts";
import { compileEngine } from "./compile.ts";
import { jsonChunks } from "./json.ts";
import { formatKey, keyTo } from "./key.ts";

const usage = `Usage: varlab FILE... [options]
       varlab --problem FILE_OR_JSON [--format ...]
       varlab --key LESSON [--seed TEXT]... [FILE...] [--format ...]

Forecasts and backtests Value-at-Risk and Expected Shortfall. A FILE holds
prices, returns or P&L as CSV or a workbook; "-" reads standard input.

  --settings FILE_OR_JSON   a settings file, or the JSON itself
  --problem FILE_OR_JSON    stated volatilities, outcomes or a count, instead of data
  --key LESSON              the answers to a lesson's exercises: its file, JSON or id
  --seed TEXT               with --key, a seed as the student typed it; may be repeated
  --format table|json|csv   a summary (default), the whole report, or each day's forecasts
  --workers N               threads to use (default: one a core, at most 4)
  --help, --version

Example:
  varlab prices.csv --settings '{"levels": [0.99], "models": ["garch/t", "constant/empirical"]}'

Exit status: 0 on success, 2 for a mistake in the input, 1 for any other failure.
`;

const views = new Map([
  ["table", "summary"],
  ["json", "report"],
  ["csv", "csv"],
]);

const reasons: Record<string, string> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
};

function refuse(message: string): never {
  throw new InputError({ code: "usage", message });
}

function parseCommandLine() {
  try {
    return parseArgs({
      allowPositionals: true,
      options: {
        settings: { type: "string" },
        problem: { type: "string" },
        key: { type: "string" },
        seed: { type: "string", multiple: true },
        format: { type: "string", default: "table" },
        workers: { type: "string" },
        help: { type: "boolean", short: "h" },
        version: { type: "boolean" },
      },
    });
  } catch (error) {
    refuse(`${messageOf(error).split(/\.\s/)[0]}. See varlab --help.`);
  }
}

async function readStandardInput(): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin) {
    size += chunk.length;
    checkFileSize("The input", size);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

async function read(path: string): Promise<InputFile & { data: Uint8Array }> {
  if (path === "-") return { name: "input", data: await readStandardInput() };
  const unreadable = (error: NodeJS.ErrnoException) =>
    refuse(`Cannot read ${path}: ${reasons[error.code ?? ""] ?? error.message}.`);
  checkFileSize(path, (await stat(path).catch(unreadable)).size);
  return { name: basename(path), data: await readFile(path).catch(unreadable) };
}

async function readSettings(argument = "{}"): Promise<unknown> {
  const text = /^\s*[{[]/.test(argument) ? argument : decodeText((await read(argument)).data);
  try {
    return JSON.parse(text);
  } catch (error) {
    refuse(`The settings are not valid JSON: ${messageOf(error)}.`);
  }
}

function warn(text: string): void {
  process.stderr.write(`varlab: ${printable(text)}\n`);
}

async function output(): Promise<string | Iterable<string>> {
  const { values, positionals } = parseCommandLine();
  if (values.help) return usage;
  if (values.version) return version;
  const stated = values.problem !== undefined;
  if (stated && (positionals.length > 0 || values.settings)) refuse("--problem takes no data files and no --settings.");
  const { key, seed: seeds = [""] } = values;
  if (key && (stated || values.settings)) refuse("--key takes no --problem and no --settings: the lesson has its own.");
  if (!key && values.seed) refuse("--seed goes with --key. The seed of simulations is one of the settings.");
  if (!stated && !key && positionals.length === 0) refuse(`Name at least one file.\n\n${usage}`);
  const view = views.get(values.format) ?? refuse(`--format must be table, json or csv, not "${values.format}".`);

  const host = hostFor(compileEngine);
  const engine = new Engine(host, { workers: values.workers === undefined ? undefined : Number(values.workers) });
  engine.warmUp();
  const settings = await readSettings(values.problem ?? values.settings);
  const files: InputFile[] = [];
  for (const path of positionals) files.push(await read(path));
  if (key) {
    const lesson = Object.hasOwn(builtInLessons, key) ? builtInLessons[key] : await readSettings(key);
    return formatKey(await keyTo(engine, lesson, seeds, files), values.format);
  }

  // With a sweep, the table and the CSV are those of the sweep.
  const ofSweep = view !== "report" && (settings as Settings | null)?.sweep?.length;
  const question = stated ? { view: "calculate", format: values.format } : { view: ofSweep ? `sweep-${view}` : view };
  const confirm = async ({ message }: { message: string }) => {
    warn(message);
    return true;
  };
  const options = { onNotice: warn, confirm, doubles: true };
  const answer = await engine.ask<{ text: string }>(files, settings, question, options);
  // The workers end, and free their memory, while the answer is written.
  engine.close();
  return view === "report" ? jsonChunks(answer) : answer.text;
}

/** A message is worded for the page, where a button makes the change. Here the setting is named instead. */
function explain(error: unknown): void {
  const { setting, spots }: Partial<InputError> = error instanceof InputError ? error : {};
  if (!spots) {
    warn(messageOf(error));
    if (setting && !messageOf(error).includes(setting)) warn(`The setting concerned is ${setting}.`);
    return;
  }
  for (const { message, answers } of spots) {
    const lines = answers.map((one) => `  ${one.label}: ${JSON.stringify(patchAt({}, one.setting, one.value))}`);
    warn([message, ...lines].join("\n"));
  }
  warn("Add the answer to --settings.");
}

// A reader that has seen enough, such as `head`, closes the pipe, and that is no failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") warn(`Cannot write the output: ${error.message}`);
  process.exitCode = error.code === "EPIPE" ? 0 : 1;
});

// Setting exitCode, rather than calling exit, lets a long output drain into a pipe.
try {
  const text = await output();
  for (const chunk of typeof text === "string" ? [text.endsWith("\n") ? text : `${text}\n`] : text) {
    const failure = await new Promise((written) => process.stdout.write(chunk, written));
    if (failure) break;
  }
} catch (error) {
  explain(error);
  process.exitCode = error instanceof InputError || error instanceof ConfigError ? 2 : 1;
}
