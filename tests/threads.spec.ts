// However threads fail, the work runs on one. Stand-ins play the browsers that fail.

// Not the usual `test`: the browser logs these failures as errors.
import { expect, test } from "@playwright/test";

import { startHost } from "./host";
import { button } from "./site";

/** The race reads the clock on every thread. */
const trapIf = (condition) => `if (${condition}) performance.now = () => { throw new WebAssembly.RuntimeError("out of bounds"); }`;
const IN_POOL = `location.protocol === "blob:"`;

const FAILURES = {
  "there is no SharedArrayBuffer": [{ "glue.js": "delete self.SharedArrayBuffer" }, "does not share memory"],
  "memory cannot be sent to a thread": [
    { "engine-worker.js": `Worker.prototype.postMessage = () => { throw new DOMException("no", "DataCloneError"); }` },
    "DataCloneError",
  ],
  "a thread never starts": [{ "engine.js": `if (${IN_POOL}) await new Promise(() => {})` }, "did not start"],
  "the pool's owner traps": [{ "engine.js": trapIf(`self.name === "threaded"`) }, "out of bounds"],
  "a thread of the pool traps": [{ "engine.js": trapIf(IN_POOL) }, "a thread stopped"],
};

async function startRace(page, preludes) {
  const host = await startHost({ preludes });
  await page.addInitScript(() => Object.defineProperty(navigator, "hardwareConcurrency", { value: 2 }));
  await page.goto(`${host.url}#/parallel/race`);
  await button(page, "1 MB").click();
  await button(page, "Start the race").click();
  return host;
}

for (const [failure, [preludes, reason]] of Object.entries(FAILURES)) {
  test(`if ${failure}, the race runs on one thread and says so`, async ({ page }) => {
    const host = await startRace(page, preludes);
    const results = page.getByRole("region", { name: "Results" });
    await expect(results).toContainText("Accepted", { timeout: 60_000 });
    await expect(results.getByRole("row", { name: /^\d+ thread/ })).toHaveCount(1);
    await expect(page.getByText("This page runs on one thread")).toContainText(reason);
    host.stop();
  });
}

test("a crash that one thread has too is reported, and not blamed on the threads", async ({ page }) => {
  const host = await startRace(page, { "engine.js": trapIf("true") });
  await expect(page.getByText("The engine stopped")).toBeVisible({ timeout: 60_000 });
  await expect(page.getByText("This page runs on one thread")).toHaveCount(0);
  host.stop();
});

test("a download of the engine that breaks off is made again", async ({ page }) => {
  const breakOnce = `{ const real = fetch; self.fetch = () => ((self.fetch = real), Promise.reject(new TypeError("Load failed"))); }`;
  const host = await startRace(page, { "engine-worker.js": breakOnce });
  await expect(page.getByRole("region", { name: "Results" })).toContainText("Accepted", { timeout: 60_000 });
  await expect(page.getByText("This page runs on one thread")).toHaveCount(0);
  host.stop();
});
