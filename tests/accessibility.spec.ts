import axe from "axe-core";

import { button, expect, pack, settled, test } from "./site";

const SUMS = "E -> E + T | T\nT -> e | ( E )";
const PAGES = {
  workbench: "",
  "automaton and chains": `#/share/${pack({ text: SUMS, word: "(e+)", views: ["automaton", "chains"] })}`,
  conflict: `#/share/${pack({ text: "E->E+E|E*E|id", word: "id+id*id", settings: { "matrix.cell": "1,2" } })}`,
  formula: `#/share/${pack({ text: "%mso\n%alphabet a b\n%formula\nexists x: a(x) & b(x+1)", word: "aab" })}`,
  compare: "#/compare",
  parallel: "#/parallel",
  contents: "#/course",
  lesson: "#/course/precedence",
  map: "#/course/map",
  practice: "#/course/practice",
  teacher: "#/teach",
  exercise: `#/exercise/${pack({ kind: "mu", document: SUMS, word: "e+e" })}`,
  solution: "#/solution",
  embed: `#/embed/${pack({ text: SUMS, word: "e+e", views: ["tree"] })}`,
};

async function expectNoSeriousIssue(page) {
  for (const theme of ["light", "dark"]) {
    await page.evaluate((theme) => (document.documentElement.dataset.theme = theme), theme);
    const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ["violations"] }));
    const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
    expect(serious.flatMap(({ id, nodes }) => nodes.slice(0, 3).map(({ html }) => `${theme}: ${id}: ${html.slice(0, 160)}`))).toEqual([]);
  }
}

test.beforeEach(({ page }) => page.addInitScript(axe.source));

for (const [name, address] of Object.entries(PAGES)) {
  test(`${name}: axe finds nothing serious in either theme, and diagrams have text`, async ({ page }) => {
    await page.goto(`./${address}`);
    await page.locator("main :is(.blocks, .contents):visible").first().waitFor();
    await settled(page);
    await expect(page.locator(".graph-canvas:empty")).toHaveCount(0);
    await expectNoSeriousIssue(page);
    for (const diagram of await page.locator(".drawing, .graph-canvas").all()) await expect(diagram).toHaveAccessibleName(/[:.] \S/);
  });
}

test("the menus: axe finds nothing serious", async ({ page }) => {
  await page.goto("./");
  await expect(page.locator(".headline")).toBeVisible();
  await settled(page);
  await expect(page.locator(".is-outdated")).toHaveCount(0);
  for (const name of ["Examples", "My documents", "Share"]) {
    await button(page, name).click();
    await page.locator(".items :is(button, a)").first().waitFor();
    await expectNoSeriousIssue(page);
  }
});
