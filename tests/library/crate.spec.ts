// The crate as another project gets it: from its archive, and from a Git repository.

import { copyFileSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";

import { example, expect, run, test } from "./outside";

const TARGET = resolve("target/outside");
const CARGO = { CARGO_TARGET_DIR: TARGET, CARGO_INCREMENTAL: "0", CARGO_PROFILE_DEV_DEBUG: "false" };

// They share a target directory, which Cargo locks.
test.describe.configure({ mode: "default", timeout: 900_000 });

function expectExampleToRun(folder, dependency) {
  const { code, output } = example("README.md", "rust");
  mkdirSync(join(folder, "src"), { recursive: true });
  writeFileSync(join(folder, "src/main.rs"), `fn main() -> Result<(), opl_core::Error> {\n${code}}\n`);
  writeFileSync(join(folder, "Cargo.toml"), `[package]\nname = "user"\nedition = "2024"\n[dependencies]\nopl-core = { ${dependency} }\n`);
  // Otherwise any new release of a dependency could change the result.
  copyFileSync("Cargo.lock", join(folder, "Cargo.lock"));
  expect(run(folder, "cargo", ["run", "--quiet"], CARGO)).toBe(output);
}

// Only the dependencies stay built. An archive's files have a fixed date, so a stale build could pass for fresh.
test.beforeEach(() => {
  run(".", "cargo", ["clean", "--package=opl-core"], CARGO);
  rmSync(join(TARGET, "package"), { recursive: true, force: true });
});

test("the README's Rust example runs on the crate's archive", ({ folder }) => {
  run(".", "cargo", ["package", "--package=opl-core", "--locked", "--allow-dirty", "--no-verify"], CARGO);
  const archive = readdirSync(join(TARGET, "package")).find((name) => name.endsWith(".crate"));
  run(folder, "tar", ["-xzf", join(TARGET, "package", archive)]);
  const unpacked = join(folder, archive.replace(/\.crate$/, ""));

  const grammars = ["json", "xml", "lua", "arithmetic"].map((name) => `src/parser/grammars/${name}.opg`);
  const needed = ["LICENSE", "README.md", "examples/pipeline.rs", ...grammars];
  expect(readdirSync(unpacked, { recursive: true })).toEqual(expect.arrayContaining(needed));
  expectExampleToRun(join(folder, "from-archive"), `path = ${JSON.stringify(unpacked)}`);
});

test("the README's Rust example runs on a Git dependency", ({ folder }) => {
  // Cargo sees only commits, so the working tree is committed to a repository of the test's own. Cargo keeps a copy
  // of each URL and commit for good, so neither varies without need.
  const repository = join(TARGET, "repository");
  rmSync(repository, { recursive: true, force: true });
  run(".", "git", ["init", "--bare", repository]);
  const date = "2000-01-01T00:00:00Z";
  const options = [`--git-dir=${repository}`, "--work-tree=.", "-c", "user.name=Test", "-c", "user.email=test@example.org"];
  const git = (...command) => run(".", "git", [...options, ...command], { GIT_AUTHOR_DATE: date, GIT_COMMITTER_DATE: date }).trim();
  git("add", "--all");
  git("update-ref", "HEAD", git("commit-tree", "--no-gpg-sign", "-m", "Working tree", git("write-tree")));

  expectExampleToRun(join(folder, "from-git"), `git = "${pathToFileURL(repository)}"`);
});
