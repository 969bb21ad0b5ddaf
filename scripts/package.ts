// Packs the WebAssembly module given, with its glue, types and notices, into an npm tarball in target/package-js/.

import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { buildSync } from "esbuild";
import { parse } from "smol-toml";

import { crates, notices } from "./notices";

const OUTPUT = "target/package-js";
const FOLDER = join(OUTPUT, "package");
const STANDARD_LIBRARY =
  "opl.wasm contains the Rust standard library, copyright The Rust Project Contributors, under the MIT licence or the\nApache License 2.0. The terms of the MIT licence are those given above.";

const wasm = process.argv[2];
if (!wasm) throw new Error("Usage: scripts/run package WASM");
rmSync(OUTPUT, { recursive: true, force: true });
mkdirSync(FOLDER, { recursive: true });

writeFileSync(join(FOLDER, "opl.wasm"), readFileSync(wasm));
buildSync({ entryPoints: ["js/glue/index.ts"], outdir: FOLDER, bundle: true, format: "esm", target: "es2022" });
execFileSync("tsc", ["--project", "js", "--noEmit", "false", "--declaration", "--emitDeclarationOnly", "--outDir", FOLDER], { stdio: "inherit" });
// It is no part of the API.
rmSync(join(FOLDER, "engine.d.ts"));

copyFileSync("js/README.md", join(FOLDER, "README.md"));
copyFileSync("LICENSE", join(FOLDER, "LICENSE"));
writeFileSync(join(FOLDER, "licences.txt"), notices(STANDARD_LIBRARY, "It is built from these crates.", crates("opl-js")));

const { workspace } = parse(readFileSync("Cargo.toml", "utf8")) as { workspace: { package: { version: string } } };
const manifest = JSON.parse(readFileSync("js/package.json", "utf8")) as { name: string };
writeFileSync(join(FOLDER, "package.json"), `${JSON.stringify({ ...manifest, version: workspace.package.version }, null, 2)}\n`);

const tarball = execFileSync("npm", ["pack", "--loglevel=warn", "--pack-destination=.."], { cwd: FOLDER, encoding: "utf8" });
console.log(join(OUTPUT, tarball.trim()));
