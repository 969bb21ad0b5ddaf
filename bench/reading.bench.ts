// How long the engine takes to read and analyse a document at the size limit, and to refuse one past it.

import { expect, open, test } from "../tests/site";
import { askEngine, median, report } from "./measure";

const LIMIT = 2 << 20;
const RULES = 10_000;

/** All the rules and terminals that a document may have, each rule as long as the bytes allow. */
function largest(head, rule) {
  const room = Math.floor((LIMIT - 100) / RULES);
  const lines = Array.from({ length: RULES }, (_, n) => {
    let repeats = 1;
    while (Buffer.byteLength(rule(n, repeats + 1)) <= room) repeats++;
    return rule(n, repeats);
  });
  return head + lines.join("");
}

const next = (n) => (n + 1 < RULES ? `A${n + 1}` : "t0");
const DOCUMENTS = {
  exact: largest("%grammar\n", (n, repeats) => `A${n} -> ${`t${n % 1000} ${next(n)} `.repeat(repeats)}\n`),
  spaced: largest("", (n, repeats) => `A${n} → ${`t${n % 1000} ${next(n)} `.repeat(repeats)}\n`),
  unspaced: largest("", (n, repeats) => `A${n}->${`a+(${next(n)})*b`.repeat(repeats)}\n`),
  Yacc: largest("%%\n", (n, repeats) => `A${n} : ${`t${n % 1000} ${next(n)} `.repeat(repeats)}{ $$ = $1; } ;\n`),
};

test("reading at the size limit", async ({ page }) => {
  await open(page);
  const analyse = (texts) => askEngine(page, texts.map((text) => ["analyse", { text, settings: {} }]), "quick");
  for (const [kind, text] of Object.entries(DOCUMENTS)) {
    const runs = await analyse([1, 2, 3].map((blanks) => text + "\n".repeat(blanks)));
    expect(runs[0].answer.details).toContain("10,000 rules");
    report(`Reading ${(text.length / 2 ** 20).toFixed(1)} MB, ${kind}`, median(runs.map((run) => run.milliseconds)), "ms", 1000);
  }
  const [refusal] = await analyse(["S -> a ".repeat(LIMIT / 7 + 1)]);
  expect(refusal.answer.headline).toContain("limit of 2 MB");
  report("Refusing a document past the limit", refusal.milliseconds, "ms", 100);
});
