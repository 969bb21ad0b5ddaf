// The small engine that a visit begins with, and the whole one that takes over from it.

import { askEngine } from "./engine";
import { cell, editor, expect, open, paste, test, verdict, view } from "./site";

const WHOLE_ENGINE = /\/engine_bg\.wasm$/;

test("a grammar is typed and stepped before the whole engine has arrived", async ({ page, context }) => {
  const { promise: arrival, resolve: letArrive } = withResolvers();
  await context.route(WHOLE_ENGINE, (route) => arrival.then(() => route.continue()));
  await page.goto("./");
  await expect(cell(page, "+", "*")).toHaveText("⋖");
  await paste(page, "E->E*T|T\nT->T+F|F\nF->(E)|e");
  await expect(cell(page, "+", "*")).toHaveText("⋗");
  await page.getByRole("button", { name: "First step" }).click();
  await page.getByRole("button", { name: "Next step" }).click();
  await expect(view(page, "step")).toContainText("opens a new handle");
  await expect(view(page, "tree").locator("svg.drawing")).toBeVisible();

  // A conflict's matrix needs only the starter, but its trees need Earley's parser.
  await paste(page, "E->E+E|E*E|(E)|e");
  await expect(cell(page, "+", "*")).toHaveText(/⋖\s*⋗/);
  await expect(view(page, "tree")).not.toContainText("2 trees");
  letArrive();
  await expect(view(page, "tree")).toContainText("2 trees");
  await expect(verdict(page)).toContainText("accepted");
});

function withResolvers() {
  let resolve;
  return { promise: new Promise((given) => (resolve = given)), resolve };
}

test("both engines give the same first answers on every example", async ({ page }) => {
  await open(page);
  const groups = await page.evaluate(async () => JSON.parse(await oplGlue.fetchText("examples.json")));
  const examples = groups.flatMap((group) => group.examples);
  const sources = examples.map(({ text, settings = {} }) => ({ text, settings }));
  const answers = async (questions, lane) => (await askEngine(page, questions, lane)).map(({ answer }) => answer);
  const analyses = await answers(sources.map((source) => ["analyse", source]), "costly");
  for (const [index, source] of sources.entries()) {
    const query = { source, word: examples[index].word, step: 3 };
    const shown = analyses[index].tabs.filter(({ id }) => ["matrix", "reading", "advice", "step", "tree", "trace"].includes(id));
    const questions = [["analyse", source], ...shown.map(({ id }) => ["show", { query, view: id }]), ["step", query]];
    // Each call starts a fresh worker, so each example meets the starter.
    expect(await answers(questions, "quick"), examples[index].title).toEqual(await answers(questions, "costly"));
  }
});

test("a page that may start no worker says so, and keeps the text", async ({ page }) => {
  await page.addInitScript(() => {
    window.Worker = function () {
      throw new DOMException("Workers are forbidden here.", "SecurityError");
    };
  });
  await page.goto("./");
  await expect(page.locator(".failure")).toContainText("Your text is safe");
  await expect(editor(page)).toContainText("GAE_P");
});
