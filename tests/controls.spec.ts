// What is shown is of the present input, and a control answers where the user is looking.

import { button, expect, open, paste, showTab, test, verdict, view, wordBox } from "./site";

const count = (page) => page.locator(".transport .count");

test("a slider left at its end stays at the end of a deeper grammar", async ({ page }) => {
  await open(page, { text: "E -> E + T | T\nT -> e" });
  await showTab(page, "Sets");
  const round = page.getByRole("slider", { name: "Round" });
  await round.press("Home");
  await expect(view(page, "sets")).toContainText("These are the sets after round 1 of 3.");
  await round.press("End");
  await expect(view(page, "sets")).toContainText("Round 3 adds nothing");
  await paste(page, "E -> E + T | T\nT -> T * F | F\nF -> G ^ F | G\nG -> e");
  await expect(view(page, "sets")).toContainText("Round 5 adds nothing");
});

test("the field of a homomorphism keeps the focus, and half a map has no result", async ({ page }) => {
  await page.goto("#/compare");
  await page.getByRole("textbox", { name: "Text of A" }).fill("S -> a S b | a b");
  const operations = page.getByRole("region", { name: "Operations" });
  await button(operations, "h(A)").click();
  const field = operations.getByRole("textbox");
  await field.pressSequentially("a ->");
  await expect(operations).toContainText("Type an image after");
  await expect(button(operations, "Use as A")).toHaveCount(0);
  await page.keyboard.type(" x");
  await expect(button(operations, "Use as A")).toBeVisible();
  await page.keyboard.type(" y");
  await expect(field).toHaveValue("a -> x y");
  await expect(field).toBeFocused();
});

test("the verdict and the views of an earlier word fade while the engine is busy", async ({ page }) => {
  await open(page, { text: "S -> a S b | a b", word: "ab" });
  // From here on no question reaches a worker.
  await page.evaluate(() => void (Worker.prototype.postMessage = () => undefined));
  await wordBox(page).fill("abb");
  await expect(verdict(page)).toHaveCSS("opacity", "0.35");
  await expect(view(page, "tree").locator(".blocks")).toHaveCSS("opacity", "0.35");
  await expect(view(page, "matrix").locator(".blocks").first()).toHaveCSS("opacity", "1");
  await paste(page, "S -> c");
  await expect(page.locator(".results")).toHaveCSS("opacity", "0.35");
});

test("on Compare, the verdict on an earlier text fades while the engine is busy", async ({ page }) => {
  await page.goto("#/compare");
  await expect(page.getByRole("status", { name: "Verdict of A" })).toContainText("the word");
  await page.evaluate(() => void (Worker.prototype.postMessage = () => undefined));
  await page.getByRole("textbox", { name: "Text of A" }).fill("S -> c");
  await expect(page.getByRole("region", { name: "Run of A" })).toHaveCSS("opacity", "0.35");
});

test("a remote steps wherever the focus is, and the arrows do after Enter", async ({ page }) => {
  await open(page, { text: "S -> a S b | a b", word: "aabb", step: 2 });
  await button(page, "Present in large type").click();
  await page.getByRole("slider", { name: "Step" }).press("PageDown");
  await expect(count(page)).toHaveText("3 / 6");
  await wordBox(page).press("PageDown");
  await expect(count(page)).toHaveText("4 / 6");
  await wordBox(page).press("Enter");
  await page.keyboard.press("ArrowLeft");
  await expect(count(page)).toHaveText("3 / 6");
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 375, height: 667 }, hasTouch: true, isMobile: true });

  test("a button fits a finger, and its answer comes into sight", async ({ page }) => {
    await open(page, { text: "E -> E + E | e", word: "e+e" });
    const question = button(page, "Is it ambiguous?");
    expect((await question.boundingBox()).height).toBeGreaterThanOrEqual(44);
    await question.tap();
    await expect(page.getByText("The grammar is ambiguous.")).toBeInViewport();
    await view(page, "advice").locator("button.link").first().tap();
    await expect(view(page, "matrix").getByRole("table")).toBeInViewport({ ratio: 1 });
  });
});
