import { readFileSync } from "node:fs";

import { button, expect, lit, open, test, view } from "./site";

const example = (file) => readFileSync(`static/examples/${file}`, "utf8");

test("a badge leads to the conflict behind it, and the parser stops there", async ({ page }) => {
  await open(page, { text: example("parsing/lalr.opg"), word: "id = id" });
  await expect(button(view(page, "classes"), /✓.LALR/)).toBeVisible();
  await button(view(page, "classes"), /✗.SLR/).click();
  await expect(view(page, "classes")).toContainText("since = ∈ FOLLOW(R)");
  await button(view(page, "classes"), "Show the table").click();
  await expect(view(page, "tables").locator("td.is-bad")).toHaveCount(1);
  await button(view(page, "tables"), /^Step through/).click();
  await expect(view(page, "step")).toContainText("The word is in the language, but this table cannot parse it.");
  await expect.poll(() => lit(view(page, "tables").locator("td.is-bad"))).toHaveLength(1);
});

test("a derivation grows its tree, and an ambiguous word shows both matching relations", async ({ page }) => {
  await open(page, { text: example("context-free/g-amb.opg"), word: "aaaabbbb", views: ["derivation"] });
  await view(page, "derivation").getByRole("slider").fill("1");
  await expect(view(page, "derivation").getByRole("img")).toHaveAccessibleName(/: S\[A[12]\]$/);
  await button(view(page, "derivation"), "Matching").click();
  await expect(view(page, "derivation").getByRole("img")).toHaveCount(2);
});
