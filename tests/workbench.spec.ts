import { button, cell, editor, expect, lit, open, paste, settled, showTab, test, verdict, view, wordBox } from "./site";

const TEXTBOOK = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id";
const tree = (page) => view(page, "tree").getByRole("img");
const count = (page) => page.locator(".transport .count");

test("a pasted grammar gets its matrix, sets, tree and verdict", async ({ page }) => {
  await open(page);
  expect(await page.evaluate(() => crossOriginIsolated)).toBe(true);
  await paste(page, TEXTBOOK);
  await wordBox(page).fill("id+id*id");
  await expect(cell(page, "id", "+")).toHaveText("⋗");
  await expect(verdict(page)).toHaveText("✓ accepted");
  await expect(tree(page)).toHaveAccessibleName("Syntax tree: E[E[T[F[id]]] + T[T[F[id]] * F[id]]]");
  await cell(page, "+", "*").click();
  await expect(view(page, "matrix")).toContainText("because + stands before T in E → E + T");
  await expect(cell(page, "(", "#")).toHaveText("");
  await button(page, "as in the paper").click();
  await expect(cell(page, "(", "#")).toHaveText("⋗");
  await showTab(page, "Sets");
  await expect(view(page, "sets")).toContainText("{ *, (, id }");
});

test("one step lights every view, forwards and backwards", async ({ page }) => {
  await open(page);
  await button(page, /^First step/).click();
  await expect(view(page, "step")).toContainText("# ⋖ e ⋗ + ⋖ e ⋗ * ⋖ (");
  await button(page, /^Next step/).click();
  await page.keyboard.press("ArrowRight");
  await expect(view(page, "step")).toContainText("so pop");
  await expect.poll(() => lit(view(page, "matrix").locator("button.cell"))).toEqual(["e, +: ⋗"]);
  await expect.poll(() => lit(tree(page).locator("text"))).toEqual(["E"]);
  await expect(tree(page).locator("g:not(.faint) > text")).toHaveText(["E", "e"]);
  await expect.poll(() => lit(view(page, "trace").locator("tbody th"))).toEqual(["2"]);
  await expect.poll(() => lit(editor(page).locator(".rule"))).toEqual(["e"]);

  await showTab(page, "Automaton");
  await showTab(page, "Chains and μ");
  await expect.poll(() => lit(page.locator(".graph-canvas .edge.pop"))).toEqual(["⟨ε,ε⟩"]);
  await expect(view(page, "chains").getByRole("img")).toHaveAccessibleName("The μ relation: (0, 2)");

  await page.keyboard.press("ArrowLeft");
  await expect(count(page)).toHaveText("1 / 17");
  await expect.poll(() => lit(page.locator(".graph-canvas .state"))).toEqual(["⟨e,ε⟩"]);
  await expect(view(page, "chains").getByRole("img")).toHaveAccessibleName("The μ relation: No pair.");
  await page.getByRole("slider", { name: "Step" }).fill("15");
  await button(page, "Play").click();
  await expect(count(page)).toHaveText("17 / 17");
  await expect(button(page, "Play")).toBeVisible();
});

test("pointing at a cell lights its rules, and at a node its chain and letters", async ({ page }) => {
  await open(page, { text: TEXTBOOK, word: "id+id*id", step: 0 });
  await cell(page, "+", "*").hover();
  await expect.poll(() => lit(editor(page).locator(".rule"), "--pointed")).toEqual(["E + T"]);
  await tree(page).locator("g", { has: page.locator("title", { hasText: "T → T * F" }) }).locator("> text").hover();
  await expect.poll(() => lit(view(page, "step").locator(".link"), "--pointed")).toEqual(["id", "*", "id"]);
});

test("the automaton is drawn with the paper's arrows, zooms, and has a table", async ({ page }) => {
  await open(page, { text: TEXTBOOK, word: "(id)", views: ["automaton"] });
  const drawing = page.locator(".graph-canvas > svg");
  await expect(drawing.locator(".shift path")).toHaveAttribute("stroke-dasharray", /\d/);
  await expect(drawing.locator(".pop").first().locator("path[stroke=black]")).toHaveCount(2);
  const { width } = await drawing.boundingBox();
  await button(page, "Zoom in").click();
  expect((await drawing.boundingBox()).width).toBeGreaterThan(width * 1.2);
  await button(page, "Table").click();
  await view(page, "automaton").getByRole("row").filter({ hasText: "shift" }).first().click();
  await expect(button(page, "Around this state")).toHaveAttribute("aria-pressed", "true");
  await expect(drawing.locator(".shift")).toHaveCount(1);
});

test("a rejected word shows where, why and what could have come", async ({ page }) => {
  await open(page);
  await wordBox(page).fill("(e)(e)");
  await expect(verdict(page)).toHaveText("✗ rejected");
  await expect(view(page, "step")).toContainText("At position 4, ) meets (, and their cell is empty");
  await expect(view(page, "step")).toContainText("+, * or the end of the word");
  await expect.poll(() => lit(view(page, "matrix").locator("button.cell"))).toEqual(["), (: empty"]);
});

test("a conflict is shown, and broken text keeps the last results", async ({ page }) => {
  await open(page);
  await paste(page, "%grammar\nE -> E + E | e");
  await expect(cell(page, "+", "+")).toHaveText("⋖⋗");
  await expect(page.locator(".headline")).toContainText("1 conflict");
  await page.keyboard.insertText(" | 'x");
  await expect(page.locator(".cm-lintRange-error")).toHaveText("'x");
  await expect(page.locator(".problems")).toContainText("Line 2 This quote is never closed");
  await expect(page.locator(".results")).toHaveClass(/is-stale/);
  await expect(cell(page, "+", "+")).toHaveText("⋖⋗");
  await page.keyboard.insertText("'");
  await expect(cell(page, "x", "+")).toHaveText("⋗");
  await expect(page.locator(".results")).not.toHaveClass(/is-stale/);
});

test("test words follow the grammar, and example sentences can be clicked", async ({ page }) => {
  await open(page, { text: "S -> a S b | a b", word: "ab" });
  await page.getByRole("textbox", { name: "New test" }).fill("aab");
  await page.keyboard.press("Enter");
  const tests = page.getByRole("list", { name: "Test words" });
  await expect(tests).toHaveText("✗aab");
  await button(page.getByRole("list", { name: "Example sentences" }), "aabb").click();
  await expect(wordBox(page)).toHaveValue("aabb");
  await paste(page, "S -> a S | b");
  await expect(tests).toHaveText("✓aab");
});

test("an example opens, converts to an automaton, and leads back", async ({ page }) => {
  await open(page);
  await button(page, "Examples").click();
  await button(page, /^Sums and products/).click();
  await expect(editor(page)).toContainText("GAE_1");
  await expect(verdict(page)).toHaveText("✓ accepted");
  await button(page, "Convert").click();
  await button(page, "Operator precedence automaton").click();
  await expect(editor(page)).toContainText("%opa");
  await expect(verdict(page)).toHaveText("✓ accepted");
  await button(page, /Back to Sums and products/).click();
  await expect(editor(page)).toContainText("GAE_1");
});

test("markup in a name stays text everywhere", async ({ page }) => {
  const name = "<img/onerror=x>";
  await open(page, { name, text: `%grammar\nS -> ${name} S '"];\\\\N&lt;' | x`, word: `${name} x "];\\N&lt;`, tests: [name] });
  await expect(verdict(page)).toHaveText("✓ accepted");
  await cell(page, name, "x").click();
  for (const [tab, id] of [["Matrix", "matrix"], ["Tree", "tree"], ["Sets", "sets"], ["Chains and μ", "chains"], ["Automaton", "automaton"], ["Trace", "trace"]]) {
    await showTab(page, tab);
    await expect(view(page, id)).toContainText(name);
    await expect(page.locator("img")).toHaveCount(0);
  }
  await expect(page.locator(".graph-canvas .shift")).toHaveText('"];\\N&lt;');
  await button(page, "My documents").click();
  await expect(page.locator(".items")).toContainText(name);
  await expect(page.locator("img")).toHaveCount(0);
});

test("the keyboard alone reaches a cell's why, another tab and the steps", async ({ page }) => {
  await open(page);
  await editor(page).focus();
  const tabTo = async (target) => {
    for (let presses = 0; presses < 30 && !(await target.evaluate((element) => element === document.activeElement)); presses++) {
      await page.keyboard.press("Tab");
    }
    await expect(target).toBeFocused();
  };
  await tabTo(button(page, /^Skip to the word/));
  await page.keyboard.press("Enter");
  await expect(wordBox(page)).toBeFocused();
  await tabTo(cell(page, "+", "+"));
  for (const key of ["ArrowDown", "ArrowRight", "Enter"]) await page.keyboard.press(key);
  await expect(view(page, "matrix")).toContainText("because T stands before *");
  await expect(cell(page, "*", "*")).toBeFocused();
  await expect(count(page)).toHaveText("17 / 17");
  await tabTo(page.getByRole("tab", { name: "Tree", exact: true }));
  await page.keyboard.press("ArrowRight");
  await expect(view(page, "tree")).toHaveCount(0);
  await page.keyboard.press("Tab");
  await page.keyboard.press("ArrowLeft");
  await expect(count(page)).toHaveText("16 / 17");
});

test("the main views share one laptop screen, and a phone needs no sideways scrolling", async ({ page }) => {
  await open(page);
  for (const part of [editor(page), view(page, "matrix").getByRole("table"), tree(page), view(page, "step")]) {
    await expect(part).toBeInViewport({ ratio: 0.99 });
  }
  await button(page, "Enlarge the word pane").click();
  await expect(editor(page)).toBeHidden();
  await page.keyboard.press("Escape");
  await page.setViewportSize({ width: 390, height: 800 });
  await expect(editor(page)).toBeVisible();
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
});

test("Play starts again from the last step, and can be paused", async ({ page }) => {
  await open(page);
  const count = page.locator(".transport .count");
  await expect(count).toHaveText("17 / 17");
  await button(page, "Play").click();
  await expect(count).toHaveText(/^[2-9] \/ 17$/);
  await button(page, "Pause").click();
  await expect(button(page, "Play")).toBeVisible();
  await expect(count).not.toHaveText("17 / 17");
});

test("the shift-reduce table lights the move that the other views show", async ({ page }) => {
  await open(page, { text: "E -> E + T | T\nT -> id", word: "id+id", step: 2, views: ["shift-reduce"] });
  const rows = () => lit(view(page, "shift-reduce").locator("tbody tr"));
  await expect(view(page, "step")).toContainText("so pop");
  await expect.poll(rows).toEqual([expect.stringMatching(/^2.*reduce to E/)]);
  await wordBox(page).fill("id id");
  await expect.poll(rows).toEqual([expect.stringContaining("error")]);
});

test("a long run keeps its views in step, ahead, back and across a jump", async ({ page }) => {
  await open(page, { text: "S -> S a | a", word: "a".repeat(500), step: 300 });
  const expectStep = async (step) => {
    await expect.poll(() => lit(view(page, "trace").locator("tbody tr"))).toEqual([expect.stringMatching(`^${step}${step % 2 ? "push" : "pop"}`)]);
    await expect(view(page, "step")).toContainText(step % 2 ? "so push" : "so pop");
  };
  await expectStep(300);
  // All in one task, so that the page cannot draw between them.
  await page.evaluate(() => {
    for (let press = 0; press < 13; press++) document.body.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight", bubbles: true }));
  });
  await expectStep(313);
  await page.keyboard.press("ArrowLeft");
  await expectStep(312);
  await page.getByRole("slider", { name: "Step" }).fill("701");
  await expectStep(701);
  await expect(view(page, "trace").locator("tbody th")).toHaveText(Array.from({ length: 15 }, (_, row) => String(695 + row)));
});

test("a grammar pasted over the first example is a document of its own, and an edited example is not", async ({ page }) => {
  const [name, words] = [page.getByRole("textbox", { name: "Document name" }), page.getByRole("list", { name: "Test words" }).getByRole("listitem")];
  await open(page);
  await editor(page).click();
  await page.keyboard.press("ControlOrMeta+End");
  await page.keyboard.insertText("F -> n");
  await expect(page.locator(".headline")).toContainText("13 rules");
  await expect(name).toHaveValue(/GAE_P/);
  await expect(words).toHaveCount(3);

  await page.evaluate(() => localStorage.clear());
  await page.reload();
  await paste(page, "S -> a S b | a b");
  await expect(name).toHaveValue("Untitled");
  await expect(words).toHaveCount(0);
  await expect(wordBox(page)).toHaveValue(/^a+b+$/);
  await expect(verdict(page)).toContainText("accepted");
  // A word of the user's own stays, though it is rejected.
  await wordBox(page).fill("ba");
  await paste(page, "S -> a S b | c");
  await expect(button(page.getByRole("list", { name: "Example sentences" }), "acb")).toBeVisible();
  await expect(wordBox(page)).toHaveValue("ba");
});

test("no example sentence takes the place of a word that is about to be typed", async ({ page }) => {
  await open(page);
  await paste(page, "S -> a S b | a b");
  await expect(wordBox(page)).toHaveValue(/^a+b+$/);
  const suggested = await wordBox(page).inputValue();
  await wordBox(page).focus();
  await paste(page, "S -> c S | c");
  await expect(button(page.getByRole("list", { name: "Example sentences" }), "cc")).toBeVisible();
  await settled(page);
  await expect(verdict(page)).toContainText("rejected");
  await expect(wordBox(page)).toHaveValue(suggested);
});

test("a pasted grammar with a long last line shows its left sides", async ({ page }) => {
  await open(page, { text: "S -> a" });
  await editor(page).click();
  await page.keyboard.press("ControlOrMeta+a");
  await editor(page).evaluate((content, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    content.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  }, `S -> D + S | D\nD -> ${[..."0123456789abcdefghijklmnop"].join(" | ")}`);
  await expect(page.locator(".headline")).toContainText("27 terminals");
  await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
  expect(await page.locator(".cm-scroller").first().evaluate((scroller) => scroller.scrollLeft)).toBe(0);
});
