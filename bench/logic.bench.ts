// How fast formulas are compiled: the paper's hardest sentence in Chromium, and the native compiler beside MONA.

import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";

import { expect, open, test } from "../tests/site";
import { FAMILIES, forMona, forOpl } from "./formulas";
import { askEngine, median, report } from "./measure";

const ROUNDS = 3;

test("compiling in Chromium", async ({ page }) => {
  await open(page);
  const text = readFileSync("static/examples/logic/needed-parentheses.mso", "utf8");
  const questions = Array.from({ length: 11 }, (_, round) => ["convert", { source: { text: `${text}// ${round}`, settings: {} }, kind: "opa" }]);
  const results = await askEngine(page, questions);
  expect(results[0].answer).toMatch(/^%opa/);
  report("needed-parentheses.mso to an OPA, in a fresh worker", results[0].milliseconds, "ms", 200);
  report("needed-parentheses.mso to an OPA, median of ten more", median(results.slice(1).map((result) => result.milliseconds)), "ms", 200);
});

/** The whole process: reading, compiling, and finding a shortest example and counterexample. */
function run(program, ...options) {
  const start = performance.now();
  const output = execFileSync(program, options, { encoding: "utf8", maxBuffer: 1 << 28 });
  return { milliseconds: performance.now() - start, output };
}

for (const { name, sizes, sentence } of FAMILIES) {
  test(`beside MONA: ${name}`, () => {
    const [ours, theirs] = ["formula.mso", "formula.mona"].map((file) => test.info().outputPath(file));
    for (const size of sizes) {
      writeFileSync(ours, forOpl(sentence(size)));
      writeFileSync(theirs, forMona(sentence(size)));
      const rounds = Array.from({ length: ROUNDS }, () => [run("target/release/opl", "sat", "--json", ours), run("mona", "-q", theirs)]);

      // Both must have decided the same thing. MONA may give the empty word, which this logic leaves out.
      const [answer, { output }] = [JSON.parse(rounds[0][0].output), rounds[0][1]];
      expect(answer.valid).toBe(output.includes("Formula is valid"));
      expect(answer.example.length).toBe(Math.max(1, Number(/satisfying example of least length \((\d+)\)/.exec(output)[1])));

      const [opl, mona] = [0, 1].map((side) => median(rounds.map((round) => round[side].milliseconds)));
      report(`${name}, n = ${size}: opl ${opl.toFixed(0)} ms, MONA ${mona.toFixed(0)} ms, ratio`, opl / mona, "×", 3);
    }
  });
}
