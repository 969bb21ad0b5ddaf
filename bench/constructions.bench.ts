// Classes, subsets and minimization, as the page's worker computes them: from the text to the view's blocks.

import { expect, open, test } from "../tests/site";
import { askEngine, median, report } from "./measure";

const REPEATS = 5;
const RULES = 300;

const numbered = (length, make) => Array.from({ length }, (_, index) => make(index));

/** Statements over expressions of 20 levels. Each of 10 closing keywords gives LR(1) its own copy of the expressions. */
function language(extraRules) {
  const levels = numbered(20, (level) => {
    const [own, next] = [`E${level}`, `E${level + 1}`];
    return [...numbered(3, (operator) => `${own} -> ${own} op${level}_${operator} ${next}`), `${own} -> ${next}`];
  });
  const rules = ["Block -> S", "Block -> Block ; S", ...levels.flat(), "E20 -> id", "E20 -> ( E0 )", "E20 -> id ( E0 )", ...extraRules];
  const statement = (index) => `S -> key${index} E0 close${index % 10}${index % 3 ? "" : " Block end"}`;
  return `%grammar\n${[...rules, ...numbered(RULES - rules.length, statement)].join("\n")}\n`;
}

/** A comment makes each text a new document. */
async function timeView(page, text, view) {
  const question = (round) => ["show", { query: { source: { text: `${text}// ${round}`, settings: {} }, word: "" }, view }];
  const results = await askEngine(page, numbered(REPEATS, question));
  return { times: results.map((result) => result.milliseconds), shown: results[0].answer.replaceAll("\u00a0", " ") };
}

function reportTimes(what, times) {
  report(`${what}, first run`, times[0], "ms", 1000);
  report(`${what}, median`, median(times), "ms", 1000);
}

test("all badges of a 300-rule grammar", async ({ page }) => {
  await open(page);
  const easy = await timeView(page, language([]), "classes");
  expect(easy.shown).toContain("✓ LALR(1)");
  reportTimes("Badges, 300 rules", easy.times);
  // A reduce/reduce conflict that only the canonical automaton can clear.
  const hard = await timeView(page, language(["S -> a A c", "S -> a B d", "S -> b A d", "S -> b B c", "A -> e", "B -> e"]), "classes");
  expect(hard.shown).toMatch(/✗ LALR\(1\).*✓ LR\(1\)/);
  reportTimes(`Badges, 300 rules and ${/([\d,]+) states, has no/.exec(hard.shown)[1]} LR(1) states`, hard.times);
});

test("65,536 subsets, then minimization", async ({ page }) => {
  await open(page);
  const chain = numbered(15, (index) => `q${index + 1} a -> q${index + 2}\nq${index + 1} b -> q${index + 2}\n`).join("");
  const { times, shown } = await timeView(page, `%fsa\n%initial q0\n%final q16\nq0 a -> q0\nq0 b -> q0\nq0 a -> q1\n${chain}`, "minimal");
  expect(shown).toContain("has 65,536 states, from 65,536 subsets");
  reportTimes("65,536 subsets and minimization", times);
});
