/** The licences of all that is bundled, gathered from the very packages that went into the build. */
import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { readText } from "./text.ts";

export interface Notice {
  title: string;
  text: string;
}

export function go(...args: string[]): string {
  return execFileSync("go", args, { encoding: "utf8", env: { ...process.env, GOOS: "js", GOARCH: "wasm" } }).trim();
}

const pathsIn = (folder: string) => readdirSync(folder).map((name) => join(folder, name));

function licenceIn(folder: string, title: string): Notice {
  const named = (pattern: RegExp) => pathsIn(folder).filter((path) => pattern.test(basename(path)));
  // ECharts and gonum keep the licences of what they took in, in a folder.
  const takenIn = named(/^(third_party_)?licenses$/i).flatMap(pathsIn);
  const paths = [...named(/^(licen[cs]e|notice|copying)(\.(md|txt))?$/i), ...takenIn].sort();
  if (paths.length === 0) throw new Error(`${title} is bundled, but ${folder} has no licence file.`);
  return { title, text: paths.map((path) => readText(path).trim()).join("\n\n") };
}

/** VaRlab's own licence, and those of what is compiled into the wasm. */
export function engineNotices(): Notice[] {
  const format = "{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}\t{{.Dir}}{{end}}{{end}}";
  const modules = [...new Set(go("list", "-deps", "-f", format, "./wasm").split("\n"))].filter(Boolean).sort();
  return [
    licenceIn(".", "VaRlab"),
    { title: "The Go runtime and standard library", text: readText("web/build/go-licence.txt").trim() },
    ...modules.map((line) => line.split("\t")).map(([title, folder]) => licenceIn(folder, title)),
  ];
}

/** The licences of the npm packages and of the samples that are among a bundle's inputs. */
export function bundleNotices(inputs: string[]): Notice[] {
  const folders = inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
  const packages = [...new Set(folders)].map((folder) => {
    const { name, version } = JSON.parse(readText(join(folder, "package.json")));
    return licenceIn(folder, `${name} ${version}`);
  });
  const samples = [
    { title: "Sample data", text: readText("web/samples/README.md").replace(/^#.*/, "").trim() },
    { title: "The GNU GPL, for the sample data that is under it", text: readText("web/samples/GPL-2.0.txt").trim() },
  ];
  packages.sort((a, b) => (a.title < b.title ? -1 : 1));
  return inputs.includes("web/samples/index.ts") ? [...packages, ...samples] : packages;
}

/** Plain text, in which packages with the same licence share one copy of it. */
export function formatNotices(notices: Notice[]): string {
  const titlesByText = new Map<string, string[]>();
  for (const { title, text } of notices) titlesByText.set(text, [...(titlesByText.get(text) ?? []), title]);
  return [...titlesByText].map(([text, titles]) => `==== ${titles.join(", ")} ====\n\n${text}\n`).join("\n");
}
