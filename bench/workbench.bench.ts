// How fast the workbench answers, from an input event until the page is laid out with the result.

import { readFileSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { brotliCompressSync, gzipSync } from "node:zlib";

import { cell, editor, open, settled, test } from "../tests/site";
import { median, quantile, report } from "./measure";

const ROUNDS = 21;

/** Times `act` until every view in `views` has changed and none is busy. */
async function time(page, views, act) {
  await settled(page);
  await page.evaluate((views) => {
    const read = (id) => document.querySelector(`[data-view="${id}"]`);
    const before = views.map((id) => read(id).textContent);
    window.elapsed = new Promise((resolve) => {
      let start;
      for (const name of ["keydown", "beforeinput"]) addEventListener(name, () => (start ??= performance.now()), { capture: true, once: true });
      const observer = new MutationObserver(() => {
        if (views.some((id) => read(id).ariaBusy === "true") || views.every((id, index) => read(id).textContent === before[index])) return;
        document.body.getBoundingClientRect();
        resolve(performance.now() - start);
        observer.disconnect();
      });
      observer.observe(document.body, { subtree: true, childList: true, characterData: true, attributeFilter: ["aria-busy"] });
    });
  }, views);
  await act();
  // A person leaves the browser time to paint before the next key.
  return page.evaluate(async () => (await Promise.all([window.elapsed, new Promise((resolve) => setTimeout(resolve, 150))]))[0]);
}

/** Each edit adds a terminal or removes it again, so the matrix gains or loses a row and a column. */
async function editToMatrix(page, text, word) {
  await open(page, { text, word });
  await editor(page).click();
  await page.keyboard.press("ControlOrMeta+End");
  const times = [];
  for (let round = 0; round < ROUNDS; round++) {
    times.push(await time(page, ["matrix"], () => page.keyboard.insertText(` | z${round}`)));
    await time(page, ["matrix"], () => page.keyboard.press("ControlOrMeta+z"));
  }
  return median(times);
}

test("edit to updated matrix", async ({ page }) => {
  report("Edit to matrix, textbook grammar", await editToMatrix(page, "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id", "id+id*id"), "ms", 50);
  // 50 levels with an operator each, 3 rules to a level less 7, and 7 rules for 10 more terminals.
  const level = (n) => `E${n} -> E${n} op${n} E${n + 1} | E${n + 1}${n < 43 ? ` | E${n + 1} op${n} E${n + 1}` : ""}\n`;
  const large = `${Array.from({ length: 50 }, (_, n) => level(n)).join("")}E50 -> ( E0 ) | [ E0 ] | { E0 } | id | x | y | w`;
  report("Edit to matrix, 150 rules and 60 terminals", await editToMatrix(page, large, "x op3 y"), "ms", 300);
  console.log(`  (${await page.locator(".headline").textContent()})`);
});

test("one step on a long word", async ({ page }) => {
  const text = readFileSync("static/examples/precedence/arithmetic.opg", "utf8");
  await open(page, { text, word: `${"e+e*(e+e)+".repeat(1000)}e`, step: 9000 });
  const times = [];
  for (let round = 0; round < 3 * ROUNDS; round++) {
    times.push(await time(page, ["step", "tree", "trace"], () => page.keyboard.press("ArrowRight")));
  }
  report("One step, 10,001 letters", median(times), "ms", 16);
  report("  nine steps in ten are within", quantile(times, 0.9), "ms");

  // The page has the next step's views ready, but not these.
  await page.getByRole("slider", { name: "Step" }).focus();
  const jumps = [];
  for (let round = 0; round < ROUNDS; round++) {
    jumps.push(await time(page, ["step", "tree", "trace"], () => page.keyboard.press(round % 2 ? "PageDown" : "PageUp")));
  }
  report("A jump with the slider", median(jumps), "ms");
});

test("download", async ({ page, host }) => {
  host.served.length = 0;
  // It is asked for just after the first answers, too soon to tell by the clock. So it is held back, and cannot count.
  await page.context().route(/\/engine(\.js|_bg\.wasm)$/, () => undefined);
  await page.goto("./");
  await cell(page, "+", "+").waitFor();
  await page.evaluate(() => document.fonts.ready);
  const all = readdirSync("dist", { recursive: true }).map((name) => join("dist", name));
  for (const [what, files, target] of [
    ["Download before the first matrix", new Set(host.served), 1000],
    ["The whole site", all.filter((file) => statSync(file).isFile()), 3000],
  ]) {
    for (const [method, compress] of [["gzip", gzipSync], ["Brotli", brotliCompressSync]]) {
      const bytes = [...files].reduce((sum, file) => sum + compress(readFileSync(file)).length, 0);
      report(`${what}, ${method}`, bytes / 1000, "kB", target);
    }
  }
});
