// Comparisons, each in an engine that has not seen its documents: reading, proof, example words and figures.

import { readFileSync } from "node:fs";

import { expect, open, test } from "../tests/site";
import { askEngine, median, OUTSIDE_DATA, report } from "./measure";

const REPEATS = 5;
const TEXTBOOK = [
  "precedence/arithmetic.opg",
  "precedence/arithmetic.opa",
  "precedence/textbook.opg",
  "precedence/gae-1.opg",
  "precedence/gae-2.opg",
  "precedence/gae-fnf.opg",
  "precedence/gae-ambiguous.opg",
  "precedence/anbn-or-ancn.opg",
  "precedence/anban.opg",
  "automata/arithmetic-blanket.opa",
  "automata/interrupts.opa",
  "automata/anbn.vpa",
  "automata/not-visibly-pushdown.opg",
  "automata/not-height-deterministic.opg",
];

let asked = 0;
/** Blank lines make each text new to the engine, which remembers the last few. */
const source = (text) => ({ text: text + "\n".repeat(++asked), settings: {} });
const comparison = (...texts) => ["compare", { sides: texts.map(source), settings: {} }];
const sentence = ({ answer }) => answer.relation[0].Paragraph[1].map((inline) => inline.text).join("");

test("every pair of textbook languages", async ({ page }) => {
  await open(page);
  const texts = TEXTBOOK.map((path) => readFileSync(`static/examples/${path}`, "utf8"));
  const pairs = texts.flatMap((_, left) => texts.map((_, right) => [left, right]).slice(left + 1));
  const results = await askEngine(page, pairs.flatMap(([left, right]) => [0, 1, 2].map(() => comparison(texts[left], texts[right]))));
  expect(sentence(results[0])).toContain("A = B");
  const times = pairs.map((_, index) => median(results.slice(3 * index, 3 * index + 3).map((result) => result.milliseconds)));
  const slowest = times.indexOf(Math.max(...times));
  report("Compare GAE_P with its OPA, first question of a new engine", results[0].milliseconds, "ms", 100);
  report(`Compare, median of ${pairs.length} textbook pairs`, median(times), "ms", 100);
  report(`Compare, slowest pair (${pairs[slowest].map((side) => TEXTBOOK[side]).join(", ")})`, times[slowest], "ms", 100);
});

test("POMC's 63-state automaton against its determinized form", async ({ page }) => {
  test.skip(!OUTSIDE_DATA, "OPL_TEST_DATA is not set.");
  await open(page);
  const text = readFileSync(`${OUTSIDE_DATA}/pomc/opa-cav/5-unsafe-stack.pomc`, "utf8");
  const [determinized] = await askEngine(page, [["convert", { source: source(text), kind: "deterministic" }]]);
  const results = await askEngine(page, Array.from({ length: REPEATS }, () => comparison(text, determinized.answer)));
  results.forEach((result) => expect(sentence(result)).toContain("A = B"));
  report("POMC, 63 states: determinize", determinized.milliseconds, "ms");
  report("POMC, 63 states: prove equal to the result", median(results.map((result) => result.milliseconds)), "ms", 1000);
});

test("an exploding comparison stops at its budget", async ({ page }) => {
  await open(page);
  const text = readFileSync("static/examples/automata/from-the-end.opa", "utf8");
  // The same language by other moves, so that only determinizing can prove it.
  const [result] = await askEngine(page, [comparison(text, `${text}push 1 a -> 1\npop 1 1 -> 1\n`)]);
  expect(result.answer.relation[0].Failure.OverBudget).toContain("budget");
  report("Compare, 2^24 states: stopped at the budget after", result.milliseconds / 1000, "s", 10);
});
