import { execFileSync } from "node:child_process";
import { readFile, writeFile } from "node:fs/promises";
import { dirname } from "node:path";

import { startHost } from "./host";
import { button, editor, expect, open, paste, showTab, test, view } from "./site";

const AWKWARD = "<b>&\\%_{é中";
const WORK = { text: `%grammar\nS' -> S' + T | T\nT -> ( S' ) | ${AWKWARD}`, word: `( ${AWKWARD} ) + ${AWKWARD}` };
const FIGURES = [
  ["Matrix", "matrix", ["SVG", "PNG", "LaTeX", "Markdown", "CSV"]],
  ["Trace", "trace", ["LaTeX", "CSV"]],
  ["Tree", "tree", ["SVG", "PNG", "LaTeX"]],
  ["Chains and μ", "chains", ["SVG", "LaTeX"]],
  ["Automaton", "automaton", ["SVG", "PNG", "LaTeX", "DOT"]],
];

async function downloaded(page, trigger) {
  const [download] = await Promise.all([page.waitForEvent("download"), trigger.click()]);
  const path = test.info().outputPath(download.suggestedFilename());
  await download.saveAs(path);
  return path;
}

const CHECKS = {
  async SVG(path, page) {
    const texts = await page.evaluate(
      (svg) => [...new DOMParser().parseFromString(svg, "image/svg+xml").querySelectorAll("text, parsererror")].map((node) => node.textContent.trim()),
      await readFile(path, "utf8"),
    );
    expect(texts).toContain(AWKWARD);
  },
  async PNG(path, page) {
    const inked = await page.evaluate(async (bytes) => {
      const image = await createImageBitmap(new Blob([Uint8Array.from(bytes)]));
      const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
      context.drawImage(image, 0, 0);
      const { data } = context.getImageData(0, 0, image.width, image.height);
      const reds = data.filter((_, index) => index % 4 === 0);
      const share = (holds) => reds.filter(holds).length / reds.length;
      return { dark: share((red) => red < 128), coloured: share((red, pixel) => Math.abs(red - data[4 * pixel + 2]) > 60) };
    }, [...(await readFile(path))]);
    expect(inked.dark).toBeGreaterThan(0.001);
    expect(inked.dark).toBeLessThan(0.2);
    // Only text is coloured in a matrix or a tree, so this shows that it was drawn. An automaton has coloured arrows.
    expect(inked.coloured).toBeGreaterThan(0.0003);
  },
  async LaTeX(path) {
    expect(await readFile(path, "utf8")).toContain("\\ensuremath{{<}}b\\ensuremath{{>}}\\&\\ensuremath{\\backslash}\\%\\_\\{é");
  },
  Markdown: async (path) => expect(await readFile(path, "utf8")).toContain("| + | ⋗ | ⋖ | ⋗ | ⋖ | ⋗ |"),
  CSV: async (path) => expect(await readFile(path, "utf8")).toContain(AWKWARD),
  DOT: async (path) => expect(await readFile(path, "utf8")).toMatch(/^digraph \{[^]*<b>&amp;\\\\%[^]*style=dashed/),
};

for (const [tab, id, formats] of FIGURES) {
  test(`the ${id} exports as ${formats.join(", ")}`, async ({ page }) => {
    await open(page, WORK);
    await showTab(page, tab);
    for (const format of formats) {
      await button(view(page, id), /^Export:/).first().click();
      await CHECKS[format](await downloaded(page, button(view(page, id), format)), page);
    }
  });

  test(`the LaTeX of the ${id} compiles`, async ({ page }) => {
    test.skip(!process.env.COMPILE_LATEX, "It needs TeX: run ./dev latex.");
    await open(page, WORK);
    await showTab(page, tab);
    await button(view(page, id), /^Export:/).first().click();
    const path = await downloaded(page, button(view(page, id), "LaTeX"));
    execFileSync("pdflatex", ["-halt-on-error", "-no-shell-escape", path], { cwd: dirname(path) });
  });
}

test("all documents export to one file and import elsewhere, once", async ({ page, browser }) => {
  for (const name of ["First", "Second"]) {
    await open(page, { name, text: "S -> a" });
    await paste(page, `S -> ${name} S | x`);
  }
  await button(page, "My documents").click();
  const file = await downloaded(page, button(page, "Export all to one file"));

  const elsewhere = await browser.newPage();
  await open(elsewhere);
  for (const count of ["2 of 2", "0 of 2"]) {
    await elsewhere.getByLabel("File to import").setInputFiles(file);
    await expect(elsewhere.locator(".notice")).toContainText(count);
  }
  await expect(editor(elsewhere)).toHaveText("S -> Second S | x");
  await button(elsewhere, "My documents").click();
  await expect(button(elsewhere, /^First S -> First/)).toHaveCount(1);
  await elsewhere.close();
});

test("a figure embeds in another site's page, and steps there", async ({ page }) => {
  await open(page, { text: "S -> a S b | a b", word: "aabb", step: 3 });
  await button(page, "Share").click();
  await page.getByRole("combobox", { name: "View to embed" }).selectOption("Chains and μ");
  const html = await page.getByRole("textbox", { name: "HTML to embed" }).inputValue();
  // Another origin, and a page that is not isolated.
  await writeFile(test.info().outputPath("index.html"), `<link rel="icon" href="data:,">${html}`);
  const course = await startHost({ root: test.info().outputDir, isolated: false });
  await page.goto(course.url);
  const frame = page.frameLocator("iframe");
  await expect(frame.getByRole("img", { name: "The μ relation: No pair." })).toBeVisible();
  await button(frame, /^Next step/).click();
  await expect(frame.getByRole("img", { name: "The μ relation: (1, 4)" })).toBeVisible();
  await expect(frame.getByRole("navigation")).toHaveCount(0);
  course.stop();
});

test("the presentation mode enlarges the type and follows a remote", async ({ page }) => {
  await open(page);
  const size = () => view(page, "step").locator(".blocks").evaluate((element) => parseFloat(getComputedStyle(element).fontSize));
  const usual = await size();
  await button(page, "Present in large type").click();
  expect(await size()).toBeGreaterThan(usual * 1.3);
  await page.keyboard.press("PageUp");
  await expect(page.locator(".transport .count")).toHaveText("16 / 17");
  for (const id of ["matrix", "tree", "step"]) await expect(view(page, id)).toBeInViewport();
  await page.keyboard.press("Escape");
  await expect(page.getByRole("navigation", { name: "Pages" })).toBeVisible();
});

test("a worked solution prints without the site around it", async ({ page }) => {
  await open(page);
  await button(page, "Share").click();
  await page.getByRole("link", { name: "Print a worked solution" }).click();
  await expect(page.getByRole("table", { name: "Trace" }).getByRole("row")).toHaveCount(19);
  await page.emulateMedia({ media: "print" });
  await expect(page.getByText("because + stands before T").first()).toBeVisible();
  await expect(page.getByRole("img", { name: /^Syntax tree/ })).toBeVisible();
  await expect(page.getByRole("navigation")).toBeHidden();
});
