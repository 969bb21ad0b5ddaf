// The Compare page, and automata in the workbench.

import { readFileSync } from "node:fs";

import { button, cell, editor, expect, open, pack, raiseBudget, settled, test, verdict, view } from "./site";

const example = (path) => readFileSync(`static/examples/${path}`, "utf8");
const region = (page, name) => page.getByRole("region", { name, exact: true });
const verdictOf = (page, side) => page.getByRole("status", { name: `Verdict of ${side}` });

async function compare(page, ...texts) {
  await page.goto(`#/compare/${pack({ operands: texts.map((text, side) => ({ work: { name: `Side ${side}`, text } })) })}`);
  await page.waitForURL(/#\/compare$/);
}

async function choose(page, side, group, title) {
  await button(page, new RegExp(`^Choose ${side}`)).click();
  if (group) await page.getByText(group, { exact: true }).click();
  await button(page, title).click();
}

test("the first comparison finds the witness, and one click steps a word through both", async ({ page }) => {
  await page.goto("#/compare");
  await expect(region(page, "Relation")).toContainText("A ⊂ B");
  await expect(page.getByRole("textbox", { name: "Word", exact: true })).toHaveValue("(e");
  await expect(verdictOf(page, "A")).toContainText("rejects");
  await expect(verdictOf(page, "B")).toContainText("accepts");

  await button(region(page, "Relation"), "e + e").click();
  await expect(verdictOf(page, "A")).toContainText("accepts");
  await button(page, /^First step/).click();
  await page.keyboard.press("ArrowRight");
  for (const side of "AB") await expect(region(page, `Run of ${side}`)).toContainText("so push: e opens a new handle");

  await choose(page, "B", "Operator precedence", "Four states for arithmetic");
  await expect(region(page, "Relation")).toContainText("A = B");
  await page.reload();
  await expect(region(page, "Relation")).toContainText("Proved for words of every length");
});

test("conflicting matrices show their cells, and are not called equal", async ({ page }) => {
  await compare(page, example("precedence/gae-1.opg"), example("precedence/gae-2.opg"));
  await expect(region(page, "Relation")).toContainText(/no difference up to length \d+/);
  await expect(region(page, "Details").locator("td.is-bad")).toHaveCount(2);
});

test("a result becomes an operand, or a document", async ({ page }) => {
  await compare(page, example("automata/anbn.vpa"), "S -> a S b | a b");
  await expect(region(page, "Relation")).toContainText("A = B");
  await button(page, "A*").click();
  await button(page, "Use as A").click();
  await expect(region(page, "Relation")).toContainText("A ⊃ B");
  await button(page, "A − B").click();
  await button(region(page, "Operations"), "Open in the workbench").click();
  await expect(page.getByRole("textbox", { name: "Document name" })).toHaveValue("((Side 0)*) − (Side 1)");
});

test("a saved document can be compared, and editing it there leaves it intact", async ({ page }) => {
  await open(page, { name: "Mine", text: "S -> e" });
  await page.getByRole("link", { name: "Compare" }).click();
  await choose(page, "B", "", "Mine");
  await expect(region(page, "Relation")).toContainText("A ⊃ B");
  await page.getByRole("textbox", { name: "Text of B" }).fill("%opa");
  await expect(region(page, "Relation")).toContainText("B cannot be read");
  await page.getByRole("link", { name: "Workbench" }).click();
  await expect(editor(page)).toHaveText("S -> e");
});

test("an exploding construction shows progress and can be cancelled", async ({ page }) => {
  const text = example("automata/from-the-end.opa");
  // The same language by other moves, so that only determinizing can prove it.
  await compare(page, text, `${text}push 1 a -> 1\npop 1 1 -> 1\n`);
  await raiseBudget(region(page, "Relation"));
  await expect(region(page, "Relation").locator(".waiting")).toContainText(/[\d,]+ states/);
  await button(region(page, "Relation"), "Cancel").click();
  await expect(region(page, "Relation")).toContainText("Cancelled.");
  await expect(page.getByRole("textbox", { name: "Text of A" })).toContainText("The 24th letter");
  await expect(verdictOf(page, "A")).toContainText("rejects");
});

test("an operand keeps its name through an edit, and loses it to another text", async ({ page }) => {
  await compare(page, "S -> a T\nT -> b", "S -> a b");
  const side = region(page, "Document A");
  await side.getByRole("textbox").fill("S -> a T\nT -> c");
  await expect(region(page, "Relation")).toContainText("A ≠ B");
  await expect(side.getByRole("heading")).toContainText("Side 0");
  await side.getByRole("textbox").fill("E -> e");
  await expect(side.getByRole("heading")).toContainText("Untitled");
});

test("a click on a cell of an OPA rewrites its text, and can be undone", async ({ page }) => {
  await open(page, { text: example("precedence/arithmetic.opa"), word: "(e" });
  await expect(verdict(page)).toContainText("rejected");
  await cell(page, "(", "#").click();
  await expect(verdict(page)).toContainText("accepted");
  await expect(editor(page)).toContainText("(  <  <  <  =  <  >");
  await button(page, "Undo in the text").click();
  await expect(verdict(page)).toContainText("rejected");
});

test("a POMC file takes its include from an open document", async ({ page }) => {
  await open(page, { name: "calls.inc", text: "prec = call < call, call = ret, ret > ret;" });
  const model = 'formulas = G call; include = "../calls.inc";\nopa: initials = 0; finals = 0; deltaPush = (0, (call f), 0);';
  await page.getByLabel("File to open").setInputFiles({ name: "model.pomc", mimeType: "text/plain", buffer: Buffer.from(model) });
  await expect(page.locator(".problems")).toContainText("formulas are not read");
  await settled(page);
  await expect(view(page, "matrix")).toContainText("call(f)");
});
