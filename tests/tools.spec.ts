// What ./dev does on other systems. Each is a folder of stand-ins, which is all of the PATH.

import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";

import { expect, test } from "@playwright/test";

const which = (name) => execFileSync("bash", ["-c", `command -v ${name}`], { encoding: "utf8" }).trim();
const RUST = { "bin/cc": "", "bin/cargo": "", "bin/rustc": 'echo "$HOME/rust"' };
const SOURCE = { "rust/lib/rustlib/src/rust/library/Cargo.toml": "" };

/** Runs a command after `scripts/tools.sh`, in a home with those shell scripts. */
function run(command, scripts) {
  const home = test.info().outputPath(`home-${Math.random()}`);
  for (const [path, body] of Object.entries(scripts)) {
    mkdirSync(dirname(join(home, path)), { recursive: true });
    writeFileSync(join(home, path), `#!/bin/sh\n${body}\n`, { mode: 0o755 });
  }
  mkdirSync(join(home, "bin"), { recursive: true });
  symlinkSync(which("sed"), join(home, "bin/sed"));
  const script = `set -euo pipefail; source scripts/tools.sh; ${command}`;
  const { status, stdout, stderr } = spawnSync(which("bash"), ["-c", script], { env: { HOME: home, PATH: join(home, "bin") } });
  return `${stdout}${stderr}status ${status}`;
}

test("a Rust with its source needs neither rustup nor apt", () => {
  const command = 'need_wasm_toolchain; echo "${WASM_ENV[*]}"';
  expect(run(command, { ...RUST, ...SOURCE, "rust/lib/rustlib/host/bin/rust-lld": "" })).toMatch(/=none\nstatus 0$/);
  expect(run(command, { ...RUST, ...SOURCE, "bin/wasm-ld": "" })).toMatch(/LINKER=wasm-ld\nstatus 0$/);
  expect(run(command, RUST)).toMatch(/rust-src and lld.*\nstatus 1$/);
});

test("only a compiler without the evex512 target gets libdeflate's flag", () => {
  expect(run("trunk_cflags", { "bin/cc": "read -r line; exit 1" })).toContain("-D__EVEX512__");
  expect(run("trunk_cflags", { "bin/cc": "read -r line" })).toBe("\nstatus 0");
});

test("macOS's Bison is refused, and Homebrew's is found", () => {
  const mac = { "bin/flex": "", "bin/bison": 'echo "bison (GNU Bison) 2.3"' };
  expect(run("need_bison_and_flex", mac)).toMatch(/brew install bison\nstatus 1$/);
  const brew = { "bin/brew": 'echo "$HOME/brew"', "brew/opt/bison/bin/bison": 'echo "bison (GNU Bison) 3.8.2"' };
  expect(run("need_bison_and_flex", { ...mac, ...brew })).toBe("status 0");
});

test("Chrome is found where macOS keeps it", () => {
  const chrome = "Applications/Google Chrome.app/Contents/MacOS/Google Chrome";
  expect(run('need_browser; echo "$CHROMIUM"', { [chrome]: "" })).toMatch(/\.app\/Contents\/MacOS\/.*\nstatus 0$/);
});

test("a .DS_Store among the examples and lessons does not break the build", () => {
  const copy = test.info().outputPath("copy");
  for (const folder of ["static", "scripts", "core/src/parser/grammars"]) cpSync(folder, join(copy, folder), { recursive: true });
  symlinkSync(resolve("node_modules"), join(copy, "node_modules"));
  for (const folder of ["examples", "lessons"]) writeFileSync(join(copy, "static", folder, ".DS_Store"), "\0\0\0\x01Bud1");
  execFileSync(join(copy, "scripts/run"), ["assets", "."]);
  expect(JSON.parse(readFileSync(join(copy, "lessons.json"), "utf8")).length).toBeGreaterThan(0);
});
