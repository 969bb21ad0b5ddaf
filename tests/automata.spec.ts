import { readFileSync } from "node:fs";

import { button, editor, expect, lit, open, paste, showTab, test, verdict, view, wordBox } from "./site";

const example = (file) => readFileSync(`static/examples/${file}`, "utf8");

test("an expression is stepped, made deterministic, minimized and pumped", async ({ page }) => {
  await open(page, { text: example("regular/ends-in-abb.regex"), word: "ababb", step: 1 });
  await expect.poll(() => lit(view(page, "automaton").locator(".node.state"))).toHaveLength(3);
  await showTab(page, "Subsets");
  await view(page, "subsets").getByRole("slider", { name: "Rows" }).fill("1");
  await expect(view(page, "subsets")).toContainText("New:");
  await showTab(page, "Minimal");
  await expect(view(page, "minimal")).toContainText("has 4 states, from 5 subsets");
  await view(page, "pumping").getByRole("slider").fill("3");
  await button(view(page, "pumping"), "Run this word").click();
  await expect(wordBox(page)).toHaveValue("aaababb");
  await expect(verdict(page)).toHaveText("✓ accepted");
});

test("a JFLAP automaton says which acceptance it assumes, and can switch", async ({ page }) => {
  await open(page, { text: "S -> a", word: "a" });
  const states = '<state id="0" name="p"><initial/></state><state id="1" name="q"><final/></state>';
  const move = "<transition><from>0</from><to>1</to><read>a</read><pop/><push>A</push></transition>";
  await paste(page, `<?xml version="1.0"?><structure><type>pda</type><automaton>${states}${move}</automaton></structure>`);
  await expect(page.getByText("acceptance by final state is assumed")).toBeVisible();
  await expect(verdict(page)).toHaveText("✓ accepted");
  await button(view(page, "acceptance"), "Empty stack").click();
  await expect(verdict(page)).toHaveText("✗ rejected");
  await expect(editor(page)).toContainText("<structure>");
});

test("a tree automaton labels the drawn tree step by step", async ({ page }) => {
  await open(page, { text: example("structured/truth.stencil"), word: "[![[1]&[0]]]", step: 2 });
  await expect(view(page, "tree").getByRole("img")).toHaveAccessibleName(/N\[! N\[T\[1\] & F\[0\]\]\]$/);
  await button(page, /^Last step/).click();
  await expect(view(page, "tree").getByRole("img")).toHaveAccessibleName(/T\[! F\[T\[1\] & F\[0\]\]\]$/);
});
