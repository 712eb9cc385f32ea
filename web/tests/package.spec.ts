import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, frozen, library, ready, root, test } from "./fixture.ts";
import { prices } from "./prices.ts";

// Settings that `npm test` hands down would steer the npm that runs here.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_(package|lifecycle)|GIT_)/.test(name)),
);
const run = (cwd, command, args, more = {}) =>
  execFileSync(command, args, { cwd, env: { ...env, ...more }, encoding: "utf8", stdio: "pipe" });

let outside: string;
test.beforeEach(() => {
  outside = mkdtempSync(join(tmpdir(), "varlab-"));
});
test.afterEach(() => rmSync(outside, { recursive: true, force: true }));

const consumer = `
import { analyze, InputError, type Report } from "varlab";
const report: Report = await analyze([{ name: "a.csv", data: ${JSON.stringify(prices())} }], { levels: [0.99] });
const figure: number | null = report.models[0].levels[0].next.var;
// @ts-expect-error: the types know the settings
const refused = await analyze([], { side: "up" }).catch((error) => error instanceof InputError);
console.log(JSON.stringify([figure, refused]));
`;

async function richReport() {
  const settings = JSON.parse(frozen("settings-v1.json"));
  const files = [{ name: "swx.csv", data: readFileSync(`${root}web/samples/swx.csv`) }];
  return (await library()).analyze(files, { ...settings, to: "2005-06-30", horizon: 1, levels: [0.99] });
}

/** Installs the package in a new project, and uses the command, the typed import and the page. */
async function installAndUse(source, page, installEnv = {}) {
  const project = join(outside, "project");
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), '{"private": true}');
  run(project, "npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", source], installEnv);

  writeFileSync(join(project, "a.csv"), prices());
  const report = JSON.parse(run(project, "node_modules/.bin/varlab", ["a.csv", "--format", "json"]));
  // As a literal, a real Report compiles only if the types have each of its keys and demand no other.
  writeFileSync(join(project, "use.mts"), `${consumer}const typed: Report = ${JSON.stringify(await richReport())};`);
  run(project, `${root}node_modules/.bin/tsc`, ["--strict", "--module", "nodenext", "--target", "es2022", "use.mts"]);
  expect(JSON.parse(run(project, "node", ["use.mjs"]))).toEqual([report.models[0].levels[1].next.var, true]);

  writeFileSync(
    join(project, "page.html"),
    '<script src="node_modules/varlab/dist/varlab.js"></script><var-lab></var-lab>',
  );
  await page.goto(pathToFileURL(join(project, "page.html")).href);
  await ready(page);
  return join(project, "node_modules/varlab/dist");
}

function digests(folder) {
  const digest = (name) =>
    createHash("sha256")
      .update(readFileSync(join(folder, name)))
      .digest("hex");
  return Object.fromEntries(readdirSync(folder).map((name) => [name, digest(name)]));
}

/** Returns the names of the files. */
function copyWorkingTree(folder) {
  const listed = run(root, "git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"]).split("\0");
  const names = listed.filter((name) => name && existsSync(root + name));
  for (const name of names) cpSync(root + name, join(folder, name));
  return names;
}

test("a copy with Windows line ends builds the same files, and git checks out none", () => {
  test.skip(!existsSync(`${root}.git`), "this is not a git checkout");
  const names = copyWorkingTree(outside);
  const git = (...args) => run(outside, "git", ["-c", "core.autocrlf=true", "-c", "core.safecrlf=false", ...args]);
  git("init");
  git("add", ".");
  git("checkout-index", "--prefix=checkout/", "build.sh");
  expect(readFileSync(join(outside, "checkout/build.sh"), "utf8")).not.toContain("\r");

  for (const path of names.filter((name) => !/testdata|\.png$/.test(name)).map((name) => join(outside, name))) {
    writeFileSync(path, readFileSync(path, "utf8").replaceAll("\n", "\r\n"));
  }
  expect(run(outside, "bash", ["build.sh", "help"])).toContain("./build.sh serve");
  run(outside, "go", ["run", "-trimpath", "./internal/typescript"]);
  // Go ignores carriage returns, so the engine is not compiled or packed again.
  cpSync(`${root}.cache/varlab.wasm`, join(outside, ".cache/varlab.wasm"));
  symlinkSync(`${root}node_modules`, join(outside, "node_modules"));
  run(outside, process.execPath, [`${root}.cache/build.mjs`]);
  expect(digests(join(outside, "dist"))).toEqual(digests(`${root}dist`));
});

test("the tarball installs where there is no Go", async ({ page }) => {
  const [{ filename }] = JSON.parse(run(root, "npm", ["pack", "--json", "--pack-destination", outside]));
  const bin = join(outside, "bin");
  mkdirSync(bin);
  symlinkSync(process.execPath, join(bin, "node"));
  symlinkSync(run(root, "sh", ["-c", "command -v npm"]).trim(), join(bin, "npm"));
  expect(digests(await installAndUse(join(outside, filename), page, { PATH: bin }))).toEqual(digests(`${root}dist`));
});

test("a git URL installs, and that build in another folder is the same, byte for byte", async ({ page }) => {
  test.setTimeout(600_000);
  test.skip(!existsSync(`${root}.git`), "this is not a git checkout");
  // A repository of the working tree, so that changes not yet committed are tested too.
  const repository = join(outside, "repository");
  copyWorkingTree(repository);
  const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"];
  for (const args of [["init"], ["add", "."], [...identity, "commit", "-m", "Test"]]) run(repository, "git", args);
  expect(digests(await installAndUse(`git+${pathToFileURL(repository)}`, page))).toEqual(digests(`${root}dist`));
});

test("the single file is at most 6 MB, and the shipped files carry their notices", () => {
  expect(statSync(`${root}dist/varlab.html`).size).toBeLessThanOrEqual(6_000_000);
  const titles = (name) =>
    readFileSync(`${root}dist/${name}`, "utf8")
      .match(/^==== .* ====$/gm)
      .join();
  expect(titles("varlab.mjs")).toMatch(/VaRlab.*Go runtime.*go-echarts.*safejs.*gonum/);
  for (const name of ["varlab.html", "varlab.js", "NOTICES.txt"])
    expect(titles(name)).toMatch(/gonum.*lit.*[ ,]echarts.*fflate.*temml.*zrender.*Sample data/);
  const gpl = readFileSync(`${root}web/samples/GPL-2.0.txt`, "utf8").trim();
  for (const name of ["varlab.js", "cli.mjs", "NOTICES.txt"])
    expect(readFileSync(`${root}dist/${name}`, "utf8").includes(gpl), name).toBe(true);
  expect(titles("varlab.html")).toContain("GNU GPL");
});
