// Writes all of the site that is not Rust into the folder given: glue, styles, fonts, examples and lessons. Trunk runs it.

import { copyFile, readFile, readdir, writeFile } from "node:fs/promises";
import { join } from "node:path";

import { build } from "esbuild";
import { parse } from "smol-toml";
import subsetFont from "subset-font";

const site = process.argv[2] ?? "dist";

/** The mathematics that the site writes. The whole font would be ten times the size. */
const MATH_RANGES: [number, number][] = [
  [0x0391, 0x03f5], // Greek
  [0x2070, 0x209c], // superscripts and subscripts
  [0x2190, 0x2194], // arrows
  [0x21d0, 0x21d4],
  [0x2200, 0x222a], // quantifiers and sets
  [0x2260, 0x2265], // comparisons
  [0x2282, 0x228b],
];
const MATH_CHARACTERS = "⋖≐⋗ℒℛ𝓛𝓡⟨⟩⇢⋮⋯⊢⊥⊤¬×·•′✓";

async function scriptsAndStyles(): Promise<void> {
  const common = { bundle: true, minify: true, outdir: site, target: "es2022", logLevel: "warning" } as const;
  await build({ ...common, entryPoints: { glue: "static/glue/page.ts" }, globalName: "oplGlue" });
  await build({ ...common, entryPoints: ["static/glue/engine-worker.ts", "static/glue/graphviz-worker.ts"], format: "esm" });
  await build({ ...common, entryPoints: ["static/styles/site.css"], external: ["*.woff2"] });
}

async function fonts(): Promise<void> {
  for (const face of ["400-normal", "400-italic", "600-normal"]) {
    const name = `stix-two-text-latin-${face}.woff2`;
    await copyFile(join("node_modules/@fontsource/stix-two-text/files", name), join(site, name));
  }
  const math = await readFile("node_modules/@fontsource/stix-two-math/files/stix-two-math-latin-400-normal.woff2");
  const inRanges = MATH_RANGES.flatMap(([first, last]) => Array.from({ length: last - first + 1 }, (_, index) => first + index));
  const characters = MATH_CHARACTERS + String.fromCodePoint(...inRanges);
  // Hints are a third of its size, and the text faces beside it have none.
  const subset = await subsetFont(math, characters, { targetFormat: "woff2", noLayoutClosure: true, noHinting: true });
  await writeFile(join(site, "stix-two-math.woff2"), subset);
}

/** Without what file managers and editors leave, such as `.DS_Store`. */
async function visibleNames(folder: string): Promise<string[]> {
  return (await readdir(folder)).filter((name) => !name.startsWith(".")).sort();
}

interface Group {
  order: number;
  examples: { file: string; text?: string }[];
}

async function examples(): Promise<void> {
  const groups: Group[] = [];
  for (const name of await visibleNames("static/examples")) {
    const folder = join("static/examples", name);
    const group = JSON.parse(await readFile(join(folder, "index.json"), "utf8")) as Group;
    for (const example of group.examples) example.text = await readFile(join(folder, example.file), "utf8");
    groups.push(group);
  }
  await writeFile(join(site, "examples.json"), JSON.stringify(groups.sort((one, other) => one.order - other.order)));
}

async function lessons(): Promise<void> {
  const read = async (name: string): Promise<object> => ({
    id: name.replace(/^\d+-|\.toml$/g, ""),
    ...parse(await readFile(join("static/lessons", name), "utf8")),
  });
  const names = await visibleNames("static/lessons");
  await writeFile(join(site, "lessons.json"), JSON.stringify(await Promise.all(names.map(read))));
}

await Promise.all([scriptsAndStyles(), fonts(), examples(), lessons()]);
