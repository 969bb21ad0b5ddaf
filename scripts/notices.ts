// Licence notices, for the site and for the JavaScript package.

import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";

const TARGET = "wasm32-unknown-unknown";

export interface Component {
  title: string;
  texts: string[];
}

interface Metadata {
  packages: { name: string; version: string; license: string; authors: string[]; source: string | null; manifest_path: string }[];
}

export function licenceTexts(folder: string): string[] {
  const files = readdirSync(folder, { withFileTypes: true }).filter((file) => file.isFile() && /^(licen[sc]e|copying|copyright|notice)/i.test(file.name));
  return files.map((file) => readFileSync(join(folder, file.name), "utf8").trim());
}

/** The outside crates that a crate of the workspace is built from, for WebAssembly. */
export function crates(root: string): Component[] {
  const cargo = (...command: string[]): string => execFileSync("cargo", [...command, "--locked"], { encoding: "utf8", maxBuffer: 1 << 28 });
  const { packages } = JSON.parse(cargo("metadata", "--format-version=1", `--filter-platform=${TARGET}`)) as Metadata;
  // The metadata's own graph has the features of the whole workspace. Macros only run in the compiler.
  const tree = cargo("tree", `--package=${root}`, `--target=${TARGET}`, "--edges=normal,no-proc-macro", "--prefix=none");
  const used = new Set(tree.split("\n").map((line) => line.replace(/ \(.*/, "")));
  return packages
    .filter(({ name, version, source }) => source !== null && used.has(`${name} v${version}`))
    .map(({ name, version, license, authors, manifest_path }) => {
      const credit = authors.length > 0 ? `, by ${authors.map((author) => author.replace(/ *<.*/, "")).join(", ")}` : "";
      return { title: `${name} ${version} (${license})${credit}`, texts: licenceTexts(dirname(manifest_path)) };
    });
}

/** The project's licence, then `preface`, then the components under `heading`, with each distinct text once. */
export function notices(preface: string, heading: string, components: Component[]): string {
  const usersOfText = new Map<string, string[]>();
  for (const { title, texts } of components) {
    for (const text of texts) usersOfText.set(text, [...(usersOfText.get(text) ?? []), title.replace(/ \(.*/, "")]);
  }
  const sections = [
    `OPL Playground\n\n${readFileSync("LICENSE", "utf8").trim()}`,
    preface,
    `${heading} Their licence texts follow.\n\n${components.map(({ title }) => title).join("\n")}`,
    ...[...usersOfText].map(([text, users]) => `${users.join(", ")}\n\n${text}`),
  ];
  // The byte order mark tells a browser the encoding where the host does not.
  return `\ufeff${sections.join(`\n\n${"=".repeat(80)}\n\n`)}\n`;
}
