import { button, editor, expect, open, pack, test, verdict } from "./site";

const SUMS = "%grammar\nE -> E + T | T\nT -> e";
const feedback = (scope) => scope.locator(".feedback");

async function openExercise(page, exercise) {
  await page.goto(`#/exercise/${pack({ document: SUMS, ...exercise })}`);
  await expect(page.locator(".exercise")).toHaveAttribute("aria-busy", "false");
}

/** Clicks, and waits for the sheet that answers it. */
async function press(scope, name, times = 1) {
  for (let click = 0; click < times; click++) {
    await button(scope, name).click();
    await expect(scope.locator(".waiting")).toHaveCount(0);
  }
}

async function write(page, card, text) {
  await card.getByRole("textbox", { name: "Your answer" }).click();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
  await press(card, "Check");
}

test("a lesson has live figures, keeps progress, and leads to the workbench", async ({ page }) => {
  await page.goto("#/course");
  await page.getByRole("link", { name: "start at the precedence matrix" }).click();
  const figure = page.getByRole("figure").nth(1);
  await expect(figure).toContainText("# ⋖ e ⋗ + ⋖ e ⋗ * ⋖ e ⋗ #");
  await button(figure, /^Next step/).click();
  await page.keyboard.press("ArrowRight");
  await expect(figure).toContainText("so pop");

  const card = page.locator(".exercise").last();
  await write(page, card, "E -> E + T | T\nT -> e");
  await expect(feedback(card)).toContainText("It is proved");
  await page.reload();
  await expect(card).toContainText("✓ solved");
  await expect(card.getByRole("textbox")).toContainText("T -> e");

  await button(figure, "Open in the workbench").click();
  await expect(editor(page)).toContainText("T -> T * F");
  await page.getByRole("link", { name: "Course" }).click();
  await expect(page.getByRole("link", { name: /^Precedence and the matrix/ }).or(page.getByRole("link", { name: /^6\. Precedence/ }))).toContainText("1 of 3");
});

test("filling in the sets", async ({ page }) => {
  await openExercise(page, { kind: "sets" });
  for (const set of ["ℒ", "ℛ"]) for (const place of ["(T), e", "(E), +"]) await press(page, `${set}${place}: empty`);
  await press(page, "Check");
  await expect(feedback(page)).toContainText("ℒ(E) takes over that one's whole set");
  await expect(page.locator("td.is-bad button")).toHaveAccessibleName("ℒ(E), e: empty");
  for (const set of ["ℒ", "ℛ"]) await press(page, `${set}(E), e: empty`);
  await press(page, "Check");
  await expect(feedback(page)).toContainText("✓ Right");
});

test("filling in the matrix", async ({ page }) => {
  await openExercise(page, { kind: "matrix" });
  await press(page, /^\+, \+:/, 3);
  await press(page, /^e, \+:/, 3);
  await press(page, "Check");
  await expect(feedback(page)).toContainText("For + and e, look at E → E + T and at ℒ(T)");
  await press(page, /^\+, e:/);
  await expect(feedback(page)).toBeEmpty();
  await press(page, "Check");
  await expect(feedback(page)).toContainText("✓ Right");
});

test("predicting the moves", async ({ page }) => {
  await openExercise(page, { kind: "moves", word: "e" });
  await press(page, "shift");
  await expect(feedback(page)).toContainText("# is on top and e comes next");
  await press(page, "push");
  await press(page, "pop");
  await expect(page.locator(".exercise")).toContainText("✓ solved");
});

test("drawing the μ arcs", async ({ page }) => {
  await openExercise(page, { kind: "mu", word: "e+e" });
  for (const position of "022414") await press(page, position);
  await press(page, "Check");
  await expect(feedback(page)).toContainText("μ(1, 4) does not hold");
  for (const position of "41") await press(page, position);
  for (const index of [0, 1]) {
    await page.locator(".drawing text", { hasText: "#" }).nth(index).click();
    await expect(page.locator(".waiting")).toHaveCount(0);
  }
  await press(page, "Check");
  await expect(feedback(page)).toContainText("✓ Right");
});

test("finding a word in one language and not another", async ({ page }) => {
  await openExercise(page, { kind: "witness", other: "S -> e + e | e" });
  for (const [word, expected] of [["e+e", "but so does B"], ["e+e+e", "✓ Right"]]) {
    await page.getByRole("textbox").fill(word);
    await press(page, "Check");
    await expect(feedback(page)).toContainText(expected);
  }
});

test("writing a grammar, an automaton and a formula", async ({ page }) => {
  await openExercise(page, { kind: "grammar" });
  await write(page, page, "S -> S + S | e");
  await expect(feedback(page)).toContainText("≈ Likely right, but not proved.");
  await expect(page.locator(".exercise h3")).not.toContainText("solved");
  await openExercise(page, { kind: "formula" });
  await write(page, page, "%mso\n%alphabet e +\n%formula\ne(first) & e(last) & forall x, y: succ(x, y) -> (e(x) <-> !e(y))");
  await expect(feedback(page)).toContainText("It is proved");
  await openExercise(page, { kind: "automaton" });
  await write(page, page, "%fsa\n%alphabet e +\n%initial p\n%final q\np e -> q");
  await expect(feedback(page)).toContainText("rejects e+e, which is in the language");
  await button(page, "Step through it in the workbench").click();
  await expect(verdict(page)).toHaveText("✗ rejected");
});

test("a teacher makes a link, is warned, and the student does not see the reference", async ({ page }) => {
  await open(page, { text: "%grammar\nHidden -> a Hidden | a" });
  await button(page, "Share").click();
  await page.getByRole("link", { name: "Make an exercise of it" }).click();
  await page.getByRole("combobox", { name: "Task" }).selectOption("Write a grammar");
  await expect(page.getByText("Describe the language")).toBeVisible();
  await page.getByRole("textbox", { name: "Instructions" }).fill("One or more <b>a</b>.");
  await expect(page.getByText("The link contains the solution")).toBeVisible();
  await page.goto(await page.getByRole("textbox", { name: "Link to the exercise" }).inputValue());
  await expect(page.locator(".exercise")).toContainText("One or more <b>a</b>.");
  await write(page, page, "S -> a");
  await expect(feedback(page)).toContainText("rejects aa");
  await expect(page.locator("main")).not.toContainText("Hidden");
});

test("practice brings fresh grammars, and the map opens its languages", async ({ page }) => {
  await page.goto("#/course/practice");
  const first = await page.locator("pre").textContent();
  await expect(async () => {
    await button(page, "Another grammar").click();
    await expect(page.locator("pre")).not.toHaveText(first, { timeout: 2000 });
  }).toPass();
  await page.goto("#/course/map");
  await page.locator(".drawing text", { hasText: "aⁿbaⁿ" }).click();
  await expect(page.locator("main")).toContainText("It lies in: LL, Deterministic (LR), Context-free.");
  await button(page, "Open in the workbench").click();
  await expect(page.locator(".headline")).toContainText("conflict");
});

test("an answer can be typed from nothing, and a formula gets its first lines back", async ({ page }) => {
  await page.goto("#/course");
  await page.getByRole("link", { name: /Logic on words/ }).first().click();
  const card = page.locator(".exercise").filter({ has: page.getByRole("textbox", { name: "Your answer" }) });
  await expect(card.locator(".headline")).toBeVisible();
  await card.getByRole("textbox").click();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.press("Delete");
  await expect(card.locator(".headline")).toHaveCount(0);
  await page.keyboard.type("forall x: ");
  await expect(card.locator(".headline")).toBeVisible();
  await page.keyboard.type("a(x) -> b(x+1)");
  await press(card, "Add them");
  await press(card, "Check");
  await expect(card).toContainText("solved");
});
