// Writes the licence notices of everything that the site ships into the folder given.

import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

interface Component {
  title: string;
  texts: string[];
}

interface Metadata {
  packages: { id: string; name: string; version: string; license: string; authors: string[]; source: string | null; manifest_path: string; targets: { kind: string[] }[] }[];
  resolve: { nodes: { id: string; deps: { pkg: string; dep_kinds: { kind: string | null }[] }[] }[] };
}

function licenceTexts(folder: string): string[] {
  const files = readdirSync(folder, { withFileTypes: true }).filter((file) => file.isFile() && /^(licen[sc]e|copying|copyright|notice)/i.test(file.name));
  return files.map((file) => readFileSync(join(folder, file.name), "utf8").trim());
}

function crates(): Component[] {
  const command = ["metadata", "--format-version=1", "--locked", "--filter-platform=wasm32-unknown-unknown"];
  const { packages, resolve } = JSON.parse(execFileSync("cargo", command, { encoding: "utf8", maxBuffer: 1 << 28 })) as Metadata;
  // Macros only run in the compiler.
  const macros = new Set(packages.filter(({ targets }) => targets.some(({ kind }) => kind.includes("proc-macro"))).map(({ id }) => id));
  const linked = new Set(packages.filter(({ name }) => name === "opl-web").map(({ id }) => id));
  for (const id of linked) {
    for (const { pkg, dep_kinds } of resolve.nodes.find((node) => node.id === id)?.deps ?? []) {
      if (!macros.has(pkg) && dep_kinds.some(({ kind }) => kind === null)) linked.add(pkg);
    }
  }
  return packages
    .filter(({ id, source }) => source !== null && linked.has(id))
    .map(({ name, version, license, authors, manifest_path }) => {
      const credit = authors.length > 0 ? `, by ${authors.map((author) => author.replace(/ *<.*/, "")).join(", ")}` : "";
      return { title: `${name} ${version} (${license})${credit}`, texts: licenceTexts(dirname(manifest_path)) };
    });
}

function npmPackages(): Component[] {
  const lock = JSON.parse(readFileSync("package-lock.json", "utf8")) as { packages: Record<string, { version: string; license: string; dev?: boolean }> };
  return Object.entries(lock.packages)
    .filter(([folder, { dev }]) => folder !== "" && !dev)
    .map(([folder, { version, license }]) => ({
      title: `${folder.replace(/.*node_modules\//, "")} ${version} (${license})`,
      texts: licenceTexts(folder),
    }));
}

const components = [...crates(), ...npmPackages()];
const usersOfText = new Map<string, string[]>();
for (const { title, texts } of components) {
  for (const text of texts) usersOfText.set(text, [...(usersOfText.get(text) ?? []), title.replace(/ \(.*/, "")]);
}
const sections = [
  `OPL Playground\n\n${readFileSync("LICENSE", "utf8").trim()}`,
  readFileSync("static/notices.txt", "utf8").trim(),
  `The site also contains these packages. Their licence texts follow.\n\n${components.map(({ title }) => title).join("\n")}`,
  ...[...usersOfText].map(([text, users]) => `${users.join(", ")}\n\n${text}`),
];
// The byte order mark tells a browser the encoding where the host does not.
writeFileSync(join(process.argv[2] ?? "dist", "licences.txt"), `\ufeff${sections.join(`\n\n${"=".repeat(80)}\n\n`)}\n`);
