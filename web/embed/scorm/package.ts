/** A lesson as a SCORM 1.2 package: a manifest, and varlab.html with the lesson inside. */
import { strToU8, zipSync } from "fflate";
import { unpack } from "../../engine/packing/payload.ts";
import { printable } from "../../engine/text.ts";
import { checksumOf } from "../../page/export/workspace-file.ts";
import { escaped } from "../../page/state/values.ts";
import type { Lesson } from "../lesson.ts";

/** The script, the engine and their loader, as web/build/dist.ts writes them. */
const scriptsOf = (page: Document) => [
  ...page.querySelectorAll("#packed-script, #packed-engine, #packed-engine + script"),
];

export const isSingleFile = (page: Document) => scriptsOf(page).length === 3;

/** Reads the lecturer's copy of varlab.html. Nothing in it runs. */
export async function readSingleFile(file: File): Promise<Document> {
  const page = new DOMParser().parseFromString(await file.text(), "text/html");
  const script = isSingleFile(page) && (await unpack(scriptsOf(page)[0].textContent).catch(() => undefined));
  if (script && new TextDecoder().decode(script).includes("LMSInitialize")) return page;
  throw new Error(`${file.name} is not varlab.html, or is from an earlier release.`);
}

/** Only the tags that the build wrote are copied from the page, so that none of the lecturer's work is included. */
function launchPage(page: Document, lesson: Lesson): string {
  const markup = (elements: Iterable<Element>) => [...elements].map(({ outerHTML }) => outerHTML).join("\n");
  return `<!doctype html>
<html lang="en">
<head>
${markup(page.head.querySelectorAll("meta, link[rel=icon]"))}
<title>${escaped(printable(lesson.title))}</title>
<style>body { margin: 0; }</style>
</head>
<body>
<main><var-lab page scorm><script type="application/json">${JSON.stringify(lesson).replaceAll("<", "\\u003c")}</script></var-lab></main>
${markup(scriptsOf(page))}
</body>
</html>
`;
}

function manifest(lesson: Lesson): string {
  // SCORM 1.2 allows a title 200 characters.
  const title = `<title>${escaped(printable([...lesson.title].slice(0, 200).join("")))}</title>`;
  return `<?xml version="1.0" encoding="UTF-8"?>
<manifest identifier="varlab-${checksumOf(lesson.title)}" version="1"
  xmlns="http://www.imsproject.org/xsd/imscp_rootv1p1p2" xmlns:adlcp="http://www.adlnet.org/xsd/adlcp_rootv1p2">
  <metadata>
    <schema>ADL SCORM</schema>
    <schemaversion>1.2</schemaversion>
  </metadata>
  <organizations default="course">
    <organization identifier="course">
      ${title}
      <item identifier="lesson" identifierref="page" isvisible="true">
        ${title}
      </item>
    </organization>
  </organizations>
  <resources>
    <resource identifier="page" type="webcontent" adlcp:scormtype="sco" href="index.html">
      <file href="index.html"/>
    </resource>
  </resources>
</manifest>
`;
}

export function scormPackage(page: Document, lesson: Lesson): Blob {
  const files = { "imsmanifest.xml": strToU8(manifest(lesson)), "index.html": strToU8(launchPage(page, lesson)) };
  // The page is compressed already. The date is fixed, so that the same lesson gives the same bytes.
  return new Blob([zipSync(files, { level: 0, mtime: new Date(1980, 0, 1) })]);
}
