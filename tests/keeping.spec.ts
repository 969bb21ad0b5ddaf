// Work is never lost: not to a link, a double click, another tab, a reload or a full store.

import { readFile } from "node:fs/promises";

import { button, cell, editor, expect, open, pack, paste, settled, test, verdict, view, wordBox } from "./site";

const notices = (page) => page.locator(".notices");
const link = (page, name) => page.getByRole("link", { name, exact: true });
const box = (page, name) => page.getByRole("textbox", { name, exact: true });
const exercise = (more) => `#/exercise/${pack({ kind: "grammar", document: "%grammar\nHidden -> a Hidden | a", ...more })}`;

/** A second tab that is told nothing of the first's writes, like a page from WebKit's back/forward cache. */
async function deafTab(context, address = "./") {
  const tab = await context.newPage();
  await tab.addInitScript(() => {
    for (const name of ["storage", "focus"]) addEventListener(name, (event) => event.target === window && event.stopImmediatePropagation());
  });
  await tab.goto(address);
  await expect(tab.locator("main")).toBeVisible();
  return tab;
}

/** Waits until another tab's write has reached this tab's process. */
const stored = (tab, text) => expect.poll(() => tab.evaluate(() => Object.values(localStorage).join())).toContain(text);

async function solve(page) {
  await box(page, "Your answer").fill("S -> a S | a");
  await button(page, "Check").click();
  await expect(page.locator(".exercise h3")).toContainText("solved");
}

test("a double click deletes one document, beside any notice, and the bin gives it back", async ({ page }) => {
  for (const name of ["One", "Two", "Three"]) await open(page, { name, text: `S -> ${name}x` });
  await page.goto("#/share/1/damaged");
  await button(page, "My documents").click();
  await button(page, "Delete Two").dblclick();
  await expect(notices(page)).toContainText("damaged");
  await expect(notices(page)).toContainText("“Two” is in the bin");
  await page.reload();
  await button(page, "My documents").click();
  await page.getByText("Bin (1)").click();
  await button(page, /^Two/).click();
  await expect(editor(page)).toHaveText("S -> Twox");
});

test("two links to one grammar keep their words, however many examples follow", async ({ page }) => {
  for (const word of ["ab", "aabb"]) await open(page, { text: "S -> a S b | a b", word });
  for (let index = 0; index < 12; index++) {
    await button(page, "Examples").click();
    await expect(page.locator(".items .item").first()).toBeVisible();
    await page.locator(".items .item").nth(index).dispatchEvent("click");
  }
  await button(page, "My documents").click();
  await expect(button(page, /^Test .* · (ab|aabb)$/)).toHaveCount(2);
  await expect(page.locator(".items .entry")).toHaveCount(12);
});

test("each tab reloads on its own document", async ({ page, context }) => {
  await open(page, { text: "S -> one" });
  const other = await context.newPage();
  await open(other, { text: "S -> two" });
  await page.reload();
  await expect(editor(page)).toHaveText("S -> one");
});

test("a tab that missed an edit builds on it, and keeps both texts in a clash", async ({ page, context }) => {
  await open(page, { text: "S -> a", word: "a" });
  const old = await deafTab(context);
  await paste(page, "S -> a | b");
  await stored(old, "a | b");
  await wordBox(old).fill("b");
  await expect(editor(old)).toHaveText("S -> a | b");
  await expect(wordBox(page)).toHaveValue("a");

  await paste(page, "S -> a | b | c");
  await stored(old, "b | c");
  await paste(old, "S -> a | b | d");
  await old.keyboard.type("d");
  await expect(notices(old)).toContainText("Both versions");
  await expect(editor(old)).toHaveText("S -> a | b | dd");
  await page.reload();
  await expect(editor(page)).toHaveText("S -> a | b | c");
});

test("a tab keeps its grammar when another pastes over it, and follows a deletion", async ({ page, context }) => {
  await open(page, { text: "S -> mine" });
  const other = await context.newPage();
  await open(other);
  await paste(other, "E -> theirs");
  await expect(notices(page)).toContainText("Both versions");
  await expect(editor(page)).toHaveText("S -> mine");
  await button(other, "My documents").click();
  await button(other, "Delete Test (copy)").click();
  await expect(notices(page)).toContainText("deleted in another tab");
});

test("an edit that the full store refuses survives a reload, and is stored once there is room", async ({ page }) => {
  await open(page, { name: "Old", text: `S -> a\n// ${"x".repeat(5000)}` });
  await open(page, { text: "S -> b" });
  await page.evaluate(() => {
    for (let size = 1 << 22; size >= 1; size >>= 1) {
      try {
        localStorage.setItem(`filler${size}`, "x".repeat(size));
      } catch {
        // A smaller one may fit.
      }
    }
  });
  await paste(page, `S -> edited\n// ${"y".repeat(3000)}`);
  await page.reload();
  await expect(editor(page)).toContainText("edited");
  await expect(notices(page)).toContainText("lost when this tab is closed");
  await button(page, "My documents").click();
  await button(page, "Delete Old").click();
  await page.getByText("Bin (1)").click();
  await button(page, /^Empty the bin/).click();
  await expect(notices(page)).toBeEmpty();
});

test("Ctrl+Z undoes a click, and Undo a flip after a visit to another page", async ({ page }) => {
  await open(page, { text: "E->E+E|E*E|id" });
  const undo = button(page, "Undo in the text");
  await expect(undo).toBeDisabled();
  await wordBox(page).fill("id+id");
  await cell(page, "+", "*").click();
  await button(page, "* binds tighter").click();
  await expect(editor(page)).toContainText("%left");
  await page.keyboard.press("ControlOrMeta+z");
  await expect(editor(page)).toHaveText("E->E+E|E*E|id");
  await expect(wordBox(page)).toHaveValue("id+id");

  await open(page, { text: "S->aSb|ab", word: "a a b b" });
  await button(view(page, "reading"), "Keep it whole").click();
  await expect(verdict(page)).toContainText("rejected");
  for (const name of ["Course", "Workbench"]) await link(page, name).click();
  await undo.click();
  await expect(verdict(page)).toContainText("accepted");

  await editor(page).click();
  await page.keyboard.press("ControlOrMeta+Home");
  await page.keyboard.type("X");
  await expect(undo).toBeEnabled();
  await page.keyboard.press("ControlOrMeta+z");
  await expect(editor(page)).toHaveText("S->aSb|ab");
  await page.keyboard.type("Y");
  await expect(editor(page)).toHaveText("YS->aSb|ab");
});

test("persistent storage is asked for at the first edit", async ({ page }) => {
  await page.addInitScript(() => (navigator.storage.persist = async () => Boolean((document.title = "asked"))));
  await open(page);
  await expect(page).not.toHaveTitle("asked");
  await paste(page, "S -> a");
  await expect(page).toHaveTitle("asked");
});

test("JFLAP is a download, and File → Open imports an export", async ({ page }) => {
  await open(page, { name: "", text: "S -> a S | a" });
  await button(page, "Convert").click();
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, /JFLAP/).click()]);
  expect(download.suggestedFilename()).toBe("Untitled.jff");
  expect(await readFile(await download.path(), "utf8")).toContain("<structure>");

  const buffer = Buffer.from(JSON.stringify({ version: 1, content: { opl_documents: [{ name: "Kept", text: "S -> k" }] } }));
  await page.getByLabel("File to open").setInputFiles({ name: "opl-documents.json", mimeType: "application/json", buffer });
  await expect(editor(page)).toHaveText("S -> k");
});

test("a text typed on the Compare page outlives a link and another tab", async ({ page, context }) => {
  await page.goto("#/compare");
  const other = await deafTab(context, "#/compare");
  await box(page, "Text of A").fill("S -> first");
  await stored(other, "S -> first");
  await box(other, "Text of A").fill("S -> second");
  await expect(notices(other)).toContainText("kept under My documents");
  await page.reload();
  await expect(box(page, "Text of A")).toHaveText("S -> first");
  await other.goto(`#/compare/${pack({ operands: [{ work: { text: "S -> a" } }, { work: { text: "S -> b" } }] })}`);
  await button(other, /^Choose B/).click();
  await expect(button(other, /^Untitled: S -> (first|second)$/)).toHaveCount(2);
});

test("the teacher's form survives a reload", async ({ page }) => {
  await page.goto("#/teach");
  await page.getByRole("combobox", { name: "Task" }).selectOption("Write a grammar");
  await box(page, "Instructions").fill("Sums.");
  await box(page, "Text to start from").fill("E ->");
  await page.reload();
  await expect(box(page, "Instructions")).toHaveValue("Sums.");
  await expect(box(page, "Text to start from")).toHaveValue("E ->");
});

test("Check in an older tab erases nothing, and the workbench opens the student's answer", async ({ page, context }) => {
  await page.goto(exercise());
  const old = await deafTab(context, exercise());
  await solve(page);
  await stored(old, "S -> a S | a");
  await button(old, "Check").click();
  await page.reload();
  await button(page, "Open in the workbench").click();
  await expect(editor(page)).toHaveText("S -> a S | a");
});

test("two exercises on one grammar have separate progress", async ({ page }) => {
  await page.goto(exercise({ prompt: "First" }));
  await solve(page);
  await page.goto(exercise({ prompt: "Second", starter: "T -> a" }));
  await expect(box(page, "Your answer")).toHaveText("T -> a");
  await expect(page.locator(".exercise h3")).not.toContainText("solved");
});

test("Enter checks a witness", async ({ page }) => {
  await page.goto(exercise({ kind: "witness", other: "S -> a" }));
  await page.getByRole("textbox").fill("aa");
  await page.keyboard.press("Enter");
  await expect(page.locator(".feedback")).toContainText("✓ Right");
});

test("a lesson keeps its place on Back and on a reload, and a link opens it at its top", async ({ page }) => {
  const position = () => page.evaluate(() => Math.round(scrollY));
  await page.goto("#/course/precedence");
  await expect(page.getByRole("figure").first()).toBeVisible();
  await settled(page);
  await page.mouse.move(5, 300);
  await page.mouse.wheel(0, 900);
  await expect.poll(position).toBe(900);
  await page.evaluate(() => new Promise(requestAnimationFrame));
  await link(page, "Workbench").dispatchEvent("click");
  await expect(editor(page)).toBeVisible();
  await page.goBack();
  await expect.poll(position).toBe(900);
  await page.reload();
  await expect.poll(position).toBe(900);
  await link(page, "← All lessons").dispatchEvent("click");
  await link(page, "start at the precedence matrix").click();
  await expect(page.getByRole("figure").first()).toBeVisible();
  expect(await position()).toBe(0);
});
