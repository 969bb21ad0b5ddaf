import { button, cell, editor, expect, open, pack, paste, test, verdict, view, wordBox } from "./site";

const MINE = "S -> mine S | mine";

test("work and theme survive a reload", async ({ page }) => {
  await open(page);
  await paste(page, MINE);
  await wordBox(page).fill("mine mine");
  await expect(page.locator(".transport .count")).toHaveText("4 / 4");
  await button(page, /^Step back/).click();
  await button(page, /light and dark/).click();
  await page.reload();
  await expect(editor(page)).toHaveText(MINE);
  await expect(page.locator(".transport .count")).toHaveText("3 / 4");
  await expect(page.locator("html")).toHaveAttribute("data-theme", "dark");
});

test("a share link restores document, word and step, and overwrites nothing", async ({ page, browser }) => {
  const sender = await browser.newPage();
  await open(sender, { text: "S -> a S b | a b", word: "aabb" });
  await sender.getByRole("slider", { name: "Step" }).fill("3");
  await button(sender, "Share").click();
  const link = await sender.getByRole("textbox", { name: "Link", exact: true }).inputValue();
  await sender.close();

  await open(page);
  await paste(page, MINE);
  await page.goto(link);
  await expect(editor(page)).toHaveText("S -> a S b | a b");
  await expect(wordBox(page)).toHaveValue("aabb");
  await expect(view(page, "step")).toContainText("so shift");
  await page.reload();
  await button(page, "My documents").click();
  await button(page, /S -> mine/).click();
  await expect(editor(page)).toHaveText(MINE);
});

test("a damaged link says so and changes nothing", async ({ page }) => {
  await page.goto(`#/share/${pack({ text: "S -> a" }).slice(0, -6)}`);
  await expect(page.locator(".notice")).toContainText("This link is damaged");
  await expect(verdict(page)).toHaveText("✓ accepted");
});

test("two tabs keep each other's documents, and a deletion can be undone", async ({ page, context }) => {
  await open(page, { name: "One", text: "S -> a" });
  await paste(page, "S -> one");
  const other = await context.newPage();
  await open(other, { name: "Two", text: "S -> b" });
  await paste(other, "S -> two");
  await paste(page, "S -> one more");
  await other.reload();
  await button(other, "My documents").click();
  await expect(button(other, /^One S -> one more/)).toBeVisible();
  await button(other, "Delete Two").click();
  await expect(button(other, /^Two/)).toHaveCount(0);
  await button(other.locator(".notice"), "Undo").click();
  await expect(editor(other)).toHaveText("S -> two");
});

test("a document that is too heavy leaves the page usable", async ({ page }) => {
  const heavy = { text: "S -> S S S | S S | a", word: "a".repeat(20_000), settings: { budget: "1000000" } };
  await page.goto(`#/share/${pack(heavy)}`);
  await expect(page.locator(".headline")).toBeVisible();
  await page.reload();
  await paste(page, MINE);
  await expect(cell(page, "mine", "mine")).toHaveText("⋖");
  await page.goto(`#/share/${pack({ text: "S -> a\n".repeat(400_000) })}`);
  await expect(page.locator(".headline")).toContainText("limit of 2 MB");
});

const STORES = {
  full: () => {
    Storage.prototype.setItem = () => {
      throw new DOMException("full", "QuotaExceededError");
    };
  },
  blocked: () => {
    for (const store of ["localStorage", "sessionStorage"]) {
      Object.defineProperty(window, store, {
        get() {
          throw new DOMException("blocked", "SecurityError");
        },
      });
    }
  },
};
for (const [state, impair] of Object.entries(STORES)) {
  test(`with a ${state} store the site works, warns, and still downloads`, async ({ page }) => {
    await page.addInitScript(impair);
    await open(page);
    await paste(page, MINE);
    await expect(cell(page, "mine", "mine")).toHaveText("⋖");
    await expect(page.locator(".notice")).toContainText("will not survive a reload");
    await button(page, "File").click();
    const download = page.waitForEvent("download");
    await button(page, "Download").click();
    expect(String(await (await (await download).createReadStream()).toArray())).toBe(MINE);
  });
}
