import { execFileSync } from "node:child_process";
import { appendFile, cp, readFile, readdir, writeFile } from "node:fs/promises";
import { join } from "node:path";

import { startHost } from "./host";
import { button, cell, editor, expect, pack, paste, showTab, test, verdict } from "./site";

const PLAIN = { folder: "/courses/formal-languages/", isolated: false };
const isIsolated = (page) => page.evaluate(() => crossOriginIsolated).catch(() => false);
const releaseOf = async (site) => (await readdir(site)).find((name) => name.startsWith("release-"));

test("with no headers and no service worker, the site works from a subfolder", async ({ page }) => {
  const host = await startHost(PLAIN);
  await page.goto(host.url);
  await expect(verdict(page)).toHaveText("✓ accepted");
  expect(await isIsolated(page)).toBe(false);
  host.stop();
});

test("the licence notices name what the site ships", async () => {
  const notices = await readFile(join("dist", await releaseOf("dist"), "licences.txt"), "utf8");
  for (const name of ["yew ", "rayon ", "@codemirror/view ", "Graphviz", "SIL OPEN FONT LICENSE"]) expect(notices).toContain(name);
});

test.describe("with the service worker", () => {
  test.use({ serviceWorkers: "allow" });

  test("a host with no headers gets isolation, and the site then works offline", async ({ page }) => {
    const host = await startHost(PLAIN);
    await page.goto(`${host.url}#/share/${pack({ text: "S -> a S b | a b", word: "aabb" })}`);
    await expect.poll(() => isIsolated(page)).toBe(true);
    await expect(editor(page)).toHaveText("S -> a S b | a b");
    host.stop();
    await page.reload();
    await expect(verdict(page)).toHaveText("✓ accepted");
    await showTab(page, "Automaton");
    await expect(page.locator(".graph-canvas .shift").first()).toBeAttached();
    await button(page, "Examples").click();
    await expect(button(page, /^Sums and products/)).toBeVisible();
  });

  test("offline, the address without its last slash loads", async ({ page }) => {
    const host = await startHost(PLAIN);
    await page.goto(host.url);
    await expect.poll(() => isIsolated(page)).toBe(true);
    host.stop();
    await page.goto(host.url.slice(0, -1));
    await expect(verdict(page)).toHaveText("✓ accepted");
  });

  test("an update is offered, keeps the work, and never mixes two releases", async ({ page }, { outputDir }) => {
    const old = await releaseOf("dist");
    await cp(join("dist", old), outputDir, { recursive: true });
    await writeFile(join(outputDir, "index.html"), (await readFile("dist/index.html", "utf8")).replaceAll(`${old}/`, ""));
    await appendFile(join(outputDir, "site.css"), ".bar{--release:next}");
    execFileSync("scripts/run", ["release", outputDir]);
    const releases = () =>
      page.evaluate(() => [...new Set(performance.getEntriesByType("resource").flatMap(({ name }) => name.match(/release-\w+/) ?? []))]);

    const host = await startHost(PLAIN);
    await page.goto(host.url);
    await expect.poll(() => isIsolated(page)).toBe(true);
    await paste(page, "S -> x S | x");
    host.root = outputDir;
    await page.reload();
    await expect(page.locator(".notice")).toContainText("A new version");
    // The host no longer has the old files, and this tab has not loaded Graphviz yet.
    await showTab(page, "Automaton");
    await expect(page.locator(".graph-canvas .state").first()).toBeAttached();
    expect(await releases()).toEqual([old]);

    await button(page, "Reload").click();
    await expect(page.locator(".bar")).toHaveCSS("--release", "next");
    await showTab(page, "Matrix");
    await expect(cell(page, "x", "x")).toHaveText("⋖");
    expect(await releases()).toEqual([await releaseOf(outputDir)]);
    host.stop();
  });
});
