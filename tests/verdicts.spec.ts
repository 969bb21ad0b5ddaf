import { button, expect, open, pack, test, view } from "./site";

const DIGITS = "N -> D N | D\nD -> 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9";

async function answer(page, text) {
  await page.getByRole("textbox", { name: "Your answer" }).fill(text);
  await button(page, "Check").click();
}

test("one level of brackets is wrong among ten digits, and what is only searched is not solved", async ({ page }) => {
  const document = `E -> E + E | E * E | ( E ) | N\n${DIGITS}`;
  await page.goto(`#/exercise/${pack({ kind: "grammar", document, prompt: "Is 2**3 = 2**3?\nA second line." })}`);
  await expect(page.getByText("Is 2**3 = 2**3?", { exact: true })).toBeVisible();
  await answer(page, `E -> E + E | E * E | ( F ) | N\nF -> F + F | F * F | N\n${DIGITS}`);
  await expect(page.locator(".feedback")).toContainText("rejects ((0))");
  await answer(page, `E -> T + E | T * E | T\nT -> ( E ) | N\n${DIGITS}`);
  await expect(page.locator(".feedback")).toContainText("≈ Likely right, but not proved.");
  await expect(page.locator(".exercise h3")).toContainText("likely right");
  await expect(page.locator(".exercise .is-good")).toHaveCount(0);
  await button(page, "Start again").click();
  await expect(page.locator(".exercise h3")).toContainText("likely right (an earlier answer)");
  await page.reload();
  await button(page, "Bring my answer back").click();
  await expect(page.locator(".feedback")).toContainText("≈ Likely right, but not proved.");
});

test("a property fails on the empty word", async ({ page }) => {
  await open(page, { text: "%regex a*" });
  await view(page, "property").getByText("Check a property").click();
  await view(page, "property").getByRole("textbox").fill("exists x: a(x)");
  await expect(view(page, "property")).toContainText("A shortest counterexample: ε");
});

test("a teacher is warned of an exercise without a solution, and told how deep the check goes", async ({ page }) => {
  await open(page, { text: "S -> a S a | b S b | ε" });
  await button(page, "Share").click();
  await page.getByRole("link", { name: "Make an exercise of it" }).click();
  const [task, advice] = [page.getByRole("combobox", { name: "Task" }), page.getByRole("status", { name: "Advice" })];
  await task.selectOption("Write an operator precedence grammar");
  await expect(advice).toContainText("may have no solution");
  await task.selectOption("Write a grammar");
  await expect(advice).toContainText(/up to a length of about \d+/);
  await expect(advice).not.toContainText("no solution");
});
