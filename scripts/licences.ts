// Writes the licence notices of everything that the site ships into the folder given.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { type Component, crates, licenceTexts, notices } from "./notices";

function npmPackages(): Component[] {
  const lock = JSON.parse(readFileSync("package-lock.json", "utf8")) as { packages: Record<string, { version: string; license: string; dev?: boolean }> };
  return Object.entries(lock.packages)
    .filter(([folder, { dev }]) => folder !== "" && !dev)
    .map(([folder, { version, license }]) => ({
      title: `${folder.replace(/.*node_modules\//, "")} ${version} (${license})`,
      texts: licenceTexts(folder),
    }));
}

const preface = readFileSync("static/notices.txt", "utf8").trim();
const text = notices(preface, "The site also contains these packages.", [...crates("opl-web"), ...npmPackages()]);
writeFileSync(join(process.argv[2] ?? "dist", "licences.txt"), text);
