// What the tests of the libraries share: a folder outside the checkout, and the README's examples.

import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { test as base, expect } from "@playwright/test";

export { expect };

export const test = base.extend({
  folder: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const folder = mkdtempSync(join(tmpdir(), "opl-library-"));
      await use(folder);
      rmSync(folder, { recursive: true });
    },
    { scope: "worker" },
  ],
});

/** What a program prints. Its failure is thrown, with all that it printed. */
export function run(cwd, program, args, env = {}) {
  try {
    return execFileSync(program, args, { cwd, encoding: "utf8", stdio: "pipe", env: { ...process.env, FORCE_COLOR: "0", ...env } });
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout ?? ""}`, { cause: error });
  }
}

/** A page's one example in a language, and what its comments say that it prints. */
export function example(page, language) {
  const blocks = [...readFileSync(page, "utf8").matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, "gms"))];
  expect(blocks).toHaveLength(1);
  const code = blocks[0][1];
  const output = [...code.matchAll(/; +\/\/ (.*\n)/g)].map((match) => match[1]).join("");
  expect(output).not.toBe("");
  return { code, output };
}
