// The Parallel page: the paper's algorithm, real threads, dropped files and edits.

import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";

import { startHost } from "./host";
import { button, expect, open, settled, test, wordBox } from "./site";

const region = (page, name) => page.getByRole("region", { name, exact: true });
const chooseGrammar = (page, value) => page.getByRole("combobox", { name: "Grammar" }).selectOption(value);
const timeline = (page) => page.getByRole("img", { name: /^Timeline of the workers/ });

async function editBeforeLastTrue(page) {
  await page.goto("#/parallel/edit");
  await button(page, "1 MB").click();
  const [text, result] = [page.getByRole("textbox", { name: "Excerpt of the text" }), region(page, "Result")];
  await expect(result).toContainText(/Accepted: 1\.00.MB/);
  await settled(page);
  await text.focus();
  await text.evaluate((area) => area.setSelectionRange(...Array(2).fill(area.value.lastIndexOf("true"))));
  return { text, result };
}

async function race(page) {
  await button(page, "Start the race").click();
  await expect(page.getByRole("heading", { name: "Timeline" })).toBeVisible({ timeout: 60_000 });
}

async function drop(page, name, text) {
  const dataTransfer = await page.evaluateHandle(
    ([name, text]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], name));
      return transfer;
    },
    [name, text],
  );
  await page.dispatchEvent("main", "drop", { dataTransfer });
}

test("it opens on the paper's three chunks, which can be stepped and dragged", async ({ page }) => {
  await page.goto("./");
  await page.getByRole("link", { name: "Parallel" }).click();
  const workers = region(page, "Workers");
  await expect(workers.getByRole("heading", { name: /^Worker \d/ })).toHaveCount(3);
  for (let step = 0; step < 12; step++) await page.keyboard.press("ArrowRight");
  await expect(workers).toContainText("+ T ⋗ +");
  await expect(workers).toContainText("# ⋖ E +");
  await button(page, /^Last step/).click();
  await expect(workers).toContainText("Accepted");

  const cut = page.getByRole("slider", { name: "Cut 1" });
  await cut.dragTo(page.locator(".strip .letter").nth(7), { steps: 4 });
  await expect(cut).toHaveAttribute("aria-valuenow", "7");
  await expect(workers).toContainText("# e + e + e * e ⟩");
  await page.keyboard.press("ArrowRight");
  await expect(page.getByRole("slider", { name: "Step" })).toHaveValue("1");
  await cut.press("ArrowLeft");
  await expect(cut).toHaveAttribute("aria-valuenow", "6");
  await wordBox(page).fill(`${"e+".repeat(14)}e`);
  await expect(cut).toHaveAttribute("aria-valuenow", "10");
});

test("two different threads lex and parse, and the tree can be browsed", async ({ page }) => {
  await page.goto("#/parallel/race");
  test.skip((await page.evaluate(() => navigator.hardwareConcurrency)) < 2, "This machine has one core.");
  await button(page, "3 MB").click();
  await page.getByRole("slider", { name: "Threads" }).fill("2");
  await race(page);
  // A row of the timeline is a thread as rayon tells them apart, not a task.
  await expect(timeline(page)).toHaveAccessibleName(/Thread 1: lexing .* parsing .*; Thread 2: lexing .* parsing/);
  await expect(page.getByRole("row", { name: /^JSON\.parse/ })).toBeVisible();
  await expect(page.getByRole("img", { name: /^Measured speed-up/ })).toBeVisible();

  await button(page, /^Value → Array/).click();
  await page.getByRole("spinbutton").fill("20002");
  await page.keyboard.press("Enter");
  await button(page, /^Value → Object.* [12],\d{3},\d{3}–/).first().click();
  await expect(button(page, /^Member "name"/)).toBeVisible();

  await expect(region(page, "Results")).not.toContainText("earlier grammar and input");
  await button(page, "1 MB").click();
  await expect(region(page, "Results")).toContainText("earlier grammar and input");
});

test("a dropped file chooses its grammar, and its error has a line and a column", async ({ page }) => {
  await page.goto("#/parallel/race");
  await expect(page.getByRole("combobox", { name: "Grammar" })).toHaveValue("json");
  await drop(page, "<i>.xml", `<a>${"<b>é</b>\n".repeat(5000)}é</c>`);
  await expect(region(page, "Grammar and input")).toContainText("<i>.xml");
  await button(page, "Start the race").click();
  await expect(region(page, "Results")).toContainText("Rejected at line 5,001, column 2. </c> does not match <a on line 1.");
});

test("the chosen grammar holds in the next section", async ({ page }) => {
  await page.goto("#/parallel/how");
  await chooseGrammar(page, "lua");
  await page.getByRole("link", { name: "Race" }).click();
  await expect(button(page, "Start the race")).toBeVisible();
  await expect(page.getByRole("combobox", { name: "Grammar" })).toHaveValue("lua");
});

test("a race can be cancelled, and the next runs on the workbench's grammar", async ({ page }) => {
  await open(page, { text: "%grammar\n%token N /[0-9]+/\n%left +\nE -> E + E | ( E ) | N", word: "1+23" });
  await page.goto("#/parallel/race");
  await button(page, "100 MB").click();
  await button(page, "Start the race").click();
  await button(page, "Cancel").click();
  await expect(region(page, "Results")).toContainText("Cancelled.");
  await chooseGrammar(page, "workbench");
  await button(page, "1 MB").click();
  await race(page);
  await expect(region(page, "Results")).toContainText(/Accepted: 1\.00.MB/);
});

test("typing parses a small part again, and an error comes and goes", async ({ page }) => {
  const { result } = await editBeforeLastTrue(page);
  await page.keyboard.type("[");
  await expect(result).toContainText("Rejected at line");
  await page.keyboard.press("Backspace");
  await page.keyboard.type(" ");
  await expect(result).toContainText(/parsed again: 1\d\.\d.kB.*the same stacks as before/);
  await expect(result).toContainText("Accepted");
});

test("without isolation it runs on one thread, and says why", async ({ page }) => {
  const host = await startHost({ isolated: false });
  await page.goto(`${host.url}#/parallel/race`);
  await expect(page.getByText(/runs on one thread.*cross-origin isolated/)).toBeVisible();
  await button(page, "1 MB").click();
  await race(page);
  await expect(region(page, "Results")).toContainText("Accepted");
  await expect(timeline(page)).not.toHaveAccessibleName(/Thread 2/);
  host.stop();
});

test("the workbench lexes a word with the grammar's own tokens", async ({ page }) => {
  await page.goto("#/parallel/how");
  await chooseGrammar(page, "arithmetic");
  await button(page, "Open in the workbench").click();
  await expect(page.locator(".headline")).toContainText("An operator precedence grammar");
  await expect(page.getByRole("status", { name: "Verdict" })).toContainText("accepted");
});

test("a file dropped on Edit goes to Race, and the next one clears its verdict", async ({ page }) => {
  await page.goto("#/parallel/edit");
  await button(page, "1 MB").click();
  await drop(page, "good.json", "[1]");
  await button(page, "Start the race").click();
  await expect(region(page, "Results")).toContainText(/Accepted: 3.B/);
  await drop(page, "bad.json", "[1 2]");
  await expect(region(page, "Results")).not.toContainText("Accepted");
  await button(page, "Start the race").click();
  await expect(region(page, "Results")).toContainText("Expected , or ].");
});

test("a file that has changed on disk does not get its old verdict", async ({ page }, { outputDir }) => {
  const file = join(outputDir, "data.json");
  await mkdir(outputDir, { recursive: true });
  await writeFile(file, "[1 2]");
  await page.goto("#/parallel/race");
  await page.getByLabel("File to parse").setInputFiles(file);
  await button(page, "Start the race").click();
  await expect(region(page, "Results")).toContainText("Rejected");
  await writeFile(file, "[1, 2]");
  await button(page, "Start the race").click();
  await expect(region(page, "Results")).toContainText("has changed or gone");
  await page.getByLabel("File to parse").setInputFiles(file);
  await button(page, "Start the race").click();
  await expect(region(page, "Results")).toContainText("Accepted");
});

test("the grammar, the word and the cuts survive a reload", async ({ page }) => {
  await page.goto("#/parallel/how");
  await chooseGrammar(page, "json");
  await wordBox(page).fill("[1,2,3,4,5,6,7]");
  await button(page, "2").click();
  const cut = page.getByRole("slider", { name: "Cut 1" });
  await expect(cut).toHaveAttribute("aria-valuenow", "8");
  await cut.press("ArrowLeft");
  await page.reload();
  await expect(wordBox(page)).toHaveValue("[1,2,3,4,5,6,7]");
  await expect(cut).toHaveAttribute("aria-valuenow", "7");
});

test("tokens that are words stand apart, and cuts are even for any grammar", async ({ page }) => {
  await page.goto("#/parallel/how");
  await chooseGrammar(page, "xml");
  await expect(page.getByRole("slider", { name: "Cut 1" })).toHaveAttribute("aria-valuenow", "5");
  const gap = await page.locator(".strip").evaluate((strip) => {
    const [open, name] = [5, 6].map((index) => {
      const range = new Range();
      range.selectNodeContents(strip.querySelectorAll(".letter")[index]);
      return range.getBoundingClientRect();
    });
    return name.left - open.right;
  });
  expect(gap).toBeGreaterThan(12);
});

test("Edit's text survives a visit and a reload, its error can be gone to, and it can be discarded", async ({ page }) => {
  const { text, result } = await editBeforeLastTrue(page);
  await page.keyboard.type("@mine ");
  await page.getByRole("link", { name: "Workbench" }).click();
  await page.goBack();
  await expect(text).toHaveValue(/@mine true/);
  await page.reload();
  await expect(text).toHaveValue(/@mine true/);

  await page.getByRole("slider", { name: "Place in the text" }).fill("0");
  await expect(text).not.toHaveValue(/@mine/);
  await result.getByText("Go to the error").click();
  await expect(text).toBeFocused();
  await expect.poll(() => text.evaluate((area) => area.value.slice(area.selectionStart))).toMatch(/^@mine/);

  page.once("dialog", (dialog) => dialog.accept());
  await button(page, "Discard my edits").click();
  await expect(result).toContainText("Accepted");
  await expect(text).not.toHaveValue(/@mine/);
});
