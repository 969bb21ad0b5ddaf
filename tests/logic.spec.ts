// Formulas in the workbench, and properties of other documents.

import { readFileSync } from "node:fs";

import { button, editor, expect, open, paste, raiseBudget, showTab, test, verdict, view, wordBox } from "./site";

const example = (file) => readFileSync(`static/examples/${file}`, "utf8");
const overAB = (formula) => `%mso\n%alphabet a b\n%formula\n${formula}`;

test("a counterexample is marked, and a wrong name is underlined", async ({ page }) => {
  await open(page, { text: example("logic/needed-parentheses.mso"), word: "e+(e*e)" });
  await expect(verdict(page)).toContainText("rejected");
  await expect(view(page, "formula")).toContainText("∀x, y:");
  await expect(view(page, "step")).toContainText(/x\s=\s2, y\s=\s8/);
  await expect(view(page, "positions").locator("text", { hasText: /^[xy]$/ })).toHaveCount(2);
  await expect(view(page, "decision")).toContainText("Not valid");

  await paste(page, overAB("exists x: a(y)"));
  await expect(page.getByText("is not bound")).toBeVisible();
});

test("a part of the formula opens as its automaton", async ({ page }) => {
  await open(page, { text: example("logic/contains-aa.mso"), word: "baa" });
  await showTab(page, "Construction");
  await button(view(page, "construction"), /succ/).click();
  await expect(view(page, "construction").locator("svg text", { hasText: "(∘,1,0)" })).toBeVisible();
});

test("free variables list their assignments", async ({ page }) => {
  await open(page, { text: example("logic/innermost-calls.mso"), word: "call call ret call ret ret" });
  await expect(view(page, "positions")).toContainText("2 assignments");
});

test("a grammar is checked against a property, which opens over its matrix", async ({ page }) => {
  await open(page, { text: example("precedence/arithmetic.opg"), word: "e" });
  const property = view(page, "property");
  await property.getByText("Check a property").click();
  await property.getByRole("textbox").fill("!exists x: '('(x) & '('(x+1)");
  await button(property, "( ( e ) )").click();
  await expect(wordBox(page)).toHaveValue("((e))");
  await property.getByRole("textbox").fill("mu(first, last)");
  await expect(property).toContainText("are the two delimiters");
  await button(property, "Open as a formula over this matrix").click();
  await expect(editor(page)).toContainText("%matrix");
  await expect(page.locator(".headline")).toContainText("A sentence over a precedence matrix");
});

test("an OPA's run shows its sets, and opens as a formula", async ({ page }) => {
  await open(page, { text: example("precedence/arithmetic.opa"), word: "e+e*(e+e)" });
  await showTab(page, "A, B, C");
  await expect(view(page, "run-sets").locator("text", { hasText: "C_q3" })).toHaveCount(6);
  await button(view(page, "run-sets"), /^Open the formula/).click();
  await expect(page.locator(".headline")).toContainText("second-order");
});

test("an exploding formula stops at its budget, and with more shows progress and can be cancelled", async ({ page }) => {
  await open(page, { text: overAB("true"), word: "ab" });
  await paste(page, overAB("b(first) & exists x: a(x) & last(x+40)"));
  const decision = view(page, "decision");
  await expect(decision).toContainText("Stopped while building the automaton of exists x: a(x) & last(x+40)", { timeout: 60_000 });
  await raiseBudget(decision);
  await expect(decision.locator(".waiting")).toContainText("building the automaton of");
  await button(decision, "Cancel").click();
  await expect(verdict(page)).toContainText("rejected");
  await button(decision, "Try again").click();
  await expect(decision.locator(".waiting")).toContainText("building the automaton of");
});
