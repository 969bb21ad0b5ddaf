import { readFileSync } from "node:fs";

import { button, cell, editor, expect, open, paste, showTab, test, verdict, view, wordBox } from "./site";

const headline = (page) => page.locator(".headline");
const trees = (page) => view(page, "tree").locator("svg.drawing");

test("an ambiguous grammar goes from paste to one tree by clicks alone", async ({ page }) => {
  await open(page);
  await paste(page, "E->E+E|E*E|id");
  await expect(headline(page)).toContainText("4 conflicts");
  await button(page, "id + id * id").click();
  await expect(view(page, "tree")).toContainText("it has 2 trees");
  await expect(trees(page)).toHaveCount(2);

  await cell(page, "+", "*").click();
  await expect(view(page, "matrix")).toContainText(/collide in E\s\+\sE\s\*\sE/);
  await button(page, "* binds tighter").click();
  await expect(editor(page)).toContainText("%left +");
  await expect(headline(page)).toContainText("4 conflicts settled");
  await expect(cell(page, "+", "*")).toContainText("⋖°");
  await expect(trees(page)).toHaveCount(1);
  await expect(verdict(page)).toContainText("accepted");

  await wordBox(page).fill("1+2*3");
  await expect(view(page, "tree")).toContainText("E = 7");
  await button(page, "Undo in the text").click();
  await expect(headline(page)).toContainText("4 conflicts in the matrix");
});

test("a guess is flipped with a click, and Tidy writes the reading down", async ({ page }) => {
  await open(page, { text: "S->aSb|ab", word: "a a b b" });
  await expect(verdict(page)).toContainText("accepted");
  await button(view(page, "reading"), "Keep it whole").click();
  await expect(verdict(page)).toContainText("rejected");
  await button(page, "Tidy").click();
  await expect(editor(page)).toContainText("S -> a S b | ab");
  await expect(view(page, "reading")).toHaveCount(0);
});

test("a conversion is shown in stages, and can be undone", async ({ page }) => {
  await open(page, { text: "E->TR\nR->+TR|ε\nT->id|(E)", word: "id+id" });
  await expect(trees(page)).toHaveCount(1);
  await button(page, "Show the stages").click();
  await expect(view(page, "repair")).toContainText("2. Pull out first letters");
  await button(page, "Replace the text").click();
  await expect(headline(page)).toContainText("An operator precedence grammar");
  await showTab(page, "f, g");
  await expect(view(page, "functions").locator("g.node")).not.toHaveCount(0);
  await button(page, "Undo in the text").click();
  await expect(headline(page)).toContainText("Not in operator form");
});

test("a GBK file opens by button, and a UTF-16 file by dropping", async ({ page }) => {
  await open(page);
  await button(page, "File").click();
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), page.getByText("Open a file").click()]);
  await chooser.setFiles("core/tests/typed-grammars/gbk.txt");
  await expect(editor(page)).toContainText("F→P↑F|P");
  await expect(page.getByText("read as GBK")).toBeVisible();
  await expect(headline(page)).toContainText("An operator precedence grammar");

  const bytes = [...readFileSync("core/tests/typed-grammars/utf16.txt")];
  const dataTransfer = await page.evaluateHandle((bytes) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([new Uint8Array(bytes)], "utf16.txt"));
    return transfer;
  }, bytes);
  await editor(page).dispatchEvent("drop", { dataTransfer });
  await expect(editor(page)).toContainText("L → L , V | V");
  await expect(headline(page)).toContainText("4 rules");
});

test("declarations that a button writes are in sight, though the editor was scrolled", async ({ page }) => {
  await open(page);
  await paste(page, "E -> E + E | E - E | E * E | E ^ E | E < E | ~ E | E ! | not E | E and E | ( E ) | n");
  await button(page, "Declare the usual precedence").click();
  await expect(editor(page).getByText("%left and")).toBeVisible();
  expect(await page.locator(".cm-scroller").evaluate((box) => [box.scrollLeft, box.scrollTop])).toEqual([0, 0]);
});

test("a picture is refused as a document, and a Yacc file's expressions open alone", async ({ page }) => {
  await open(page);
  const choose = (name, buffer) => page.getByLabel("File to open").setInputFiles({ name, buffer, mimeType: "text/plain" });
  await choose("shot.png", await page.screenshot());
  await expect(page.locator(".notice")).toContainText("shot.png could not be read. It is not a text file.");
  await choose("calc.y", Buffer.from("%left '+'\n%%\nall : | all line ;\nline : exp ';' ;\nexp : exp '+' exp | N ;"));
  await button(page, "Open exp alone").click();
  await expect(page.locator(".headline")).toContainText("An OPG by declaration");
  await expect(verdict(page)).toContainText("accepted");
});
