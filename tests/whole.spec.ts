// A print or an export is whole, or says inside itself what it leaves out.

import { readFile } from "node:fs/promises";

import { button, expect, open, showTab, test, view } from "./site";

const letters = (count) => Array.from({ length: count }, (_, index) => `t${index}`).join(" ");
const oneRule = (count) => ({ text: `%grammar\nS -> ${letters(count)}`, word: letters(count) });
const sum = (terms) => ({ text: "E -> E + e | e", word: Array(terms).fill("e").join("+") });
/** A4 within a browser's usual margins. */
const SHEET = { width: 716, height: 1040 };

async function exported(page, id, format) {
  await button(view(page, id), /^Export:/).first().click();
  const [download] = await Promise.all([page.waitForEvent("download"), button(view(page, id), format).click()]);
  const path = test.info().outputPath(download.suggestedFilename());
  await download.saveAs(path);
  return readFile(path);
}

const lines = (file) => String(file).trimEnd().split("\n");
const sizeOf = (png) => ({ width: png.readUInt32BE(16), height: png.readUInt32BE(20) });

/** The boxes and figures that reach past the sheet, or hide a part of what is in them. */
const cutOff = (page) =>
  page.locator(".blocks :is(table, pre, svg.drawing, .graph-canvas, .display)").evaluateAll((elements) =>
    elements
      .filter((element) => {
        const scrolls = element.matches("pre, .graph-canvas") && element.scrollWidth > element.clientWidth + 1;
        return scrolls || element.getBoundingClientRect().right > innerWidth + 1;
      })
      .map((element) => element.getAttribute("aria-label")?.slice(0, 40) ?? element.tagName),
  );

test("a matrix of which the screen has a part exports whole, on a canvas that a phone allows", async ({ page }) => {
  await open(page, oneRule(101));
  await expect(view(page, "matrix")).toContainText("Only rows 1 to 64 of 102 are shown.");
  const rows = lines(await exported(page, "matrix", "CSV"));
  expect(rows.map((row) => row.split(",").length)).toEqual(Array(103).fill(103));
  const { width, height } = sizeOf(await exported(page, "matrix", "PNG"));
  expect(width * height).toBeLessThanOrEqual(16_777_216);
  expect(width * height).toBeGreaterThan(16_000_000);
});

test("the trace and the tree of a long word export whole", async ({ page }) => {
  await open(page, sum(135));
  expect(lines(await exported(page, "trace", "CSV"))).toHaveLength(406);
  expect(String(await exported(page, "tree", "SVG")).match(/>e<\/text>/g)).toHaveLength(135);
});

test("a long automaton is folded, has its colours, and says that it is of one run", async ({ page }) => {
  await open(page, oneRule(45));
  await showTab(page, "Automaton");
  const { width, height } = sizeOf(await exported(page, "automaton", "PNG"));
  expect(Math.max(width / height, height / width)).toBeLessThan(5);
  const svg = String(await exported(page, "automaton", "SVG"));
  for (const colour of ["#0b5cad", "#0a6b4a", "#a94208"]) expect(svg).toContain(`stroke="${colour}"`);
  expect(svg).toContain("Only what this run uses is drawn.");
  const latex = String(await exported(page, "automaton", "LaTeX"));
  expect(latex).toContain("Only what this run uses is drawn.");
  expect(Math.max(...[...latex.matchAll(/\(([\d.]+),/g)].map((match) => Number(match[1])))).toBeLessThan(2000);
});

const SOLUTIONS = {
  "20 terminals": oneRule(20),
  "28 terminals": oneRule(28),
  "a word of 81 letters": sum(41),
  "an automaton": { text: `%fsa\n%initial q0\n%final q30\n${Array.from({ length: 30 }, (_, at) => `q${at} a -> q${at + 1}`).join("\n")}`, word: "aa" },
};

for (const [name, work] of Object.entries(SOLUTIONS)) {
  test(`the solution for ${name} fits the sheet`, async ({ page }) => {
    await open(page, work);
    await button(page, "Share").click();
    await page.getByRole("link", { name: "Print a worked solution" }).click();
    await expect(page.locator(".solution").locator("svg.drawing, .graph-canvas > svg").first()).toBeVisible();
    await page.setViewportSize(SHEET);
    await page.emulateMedia({ media: "print" });
    expect(await cutOff(page)).toEqual([]);
    await expect(page.getByText(/^Only (rows|steps|letters|positions)/)).toHaveCount(0);
  });
}

test("printing the workbench scales a wide matrix to the sheet", async ({ page }) => {
  await open(page, oneRule(28));
  await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
  await page.setViewportSize(SHEET);
  await page.emulateMedia({ media: "print" });
  expect(await cutOff(page)).toEqual([]);
});
