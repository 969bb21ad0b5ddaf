// The main path, saving, the race and offline use, in Firefox and WebKit.

import { expect } from "@playwright/test";
import { Key } from "selenium-webdriver";

import { startHost } from "../host";
import { pack } from "../site";
import { BROWSERS, click, expectText, testIn, type } from "./driver";

const EDITOR = '[aria-label="Document text"]';
const VERDICT = '[aria-label="Verdict"]';
const RESULTS = '[aria-label="Results"]';
const LINK = `#/share/${pack({ name: "Test", text: "S -> a S b | a b", word: "aabb" })}`;

async function open(driver, host) {
  await driver.get(host.url + LINK);
  await expectText(driver, VERDICT).toBe("✓ accepted");
}

const append = (driver, text) => type(driver, EDITOR, Key.END, text);

for (const [name, browser] of Object.entries(BROWSERS)) {
  const test = testIn(browser);

  test.describe(name, () => {
    let host;
    test.beforeEach(async () => (host = await startHost()));
    test.afterEach(() => host.stop());

    test("a grammar gives its matrix, verdict and automaton", async ({ driver }) => {
      console.log(`${name} ${(await driver.getCapabilities()).getBrowserVersion()}`);
      await open(driver, host);
      await expectText(driver, ".headline").toContain("An operator precedence grammar");
      await append(driver, " | x y");
      await expectText(driver, '[data-view="matrix"] [aria-label^="x, y:"]').toBe("≐");
      await click(driver, "Automaton");
      await expectText(driver, ".graph-canvas .shift").toContain("y");
      await append(driver, " | a a");
      await expectText(driver, ".headline").toContain("conflict");
    });

    test("an edit survives a reload", async ({ driver }) => {
      await open(driver, host);
      await append(driver, " | mine");
      await expectText(driver, '[data-view="matrix"]').toContain("mine");
      await driver.navigate().refresh();
      await expectText(driver, EDITOR).toBe("S -> a S b | a b | mine");
    });

    test("Back does not overwrite an edit from another tab", async ({ driver }) => {
      // Without the headers and the service worker, the page can go into the back/forward cache.
      host.stop();
      host = await startHost({ isolated: false, preludes: { "glue.js": "delete Navigator.prototype.serviceWorker" } });
      await open(driver, host);
      await append(driver, " | one");
      await expectText(driver, '[data-view="matrix"]').toContain("one");
      const first = await driver.getWindowHandle();
      await driver.get(await driver.executeScript(() => oplGlue.siteFile("licences.txt")));

      await driver.switchTo().newWindow("tab");
      await driver.get(host.url);
      await expectText(driver, EDITOR).toContain("one");
      await append(driver, " | two");
      await expectText(driver, '[data-view="matrix"]').toContain("two");

      await driver.switchTo().window(first);
      await driver.navigate().back();
      await click(driver, "Automaton");
      await expectText(driver, ".graph-canvas").toContain("one");
      await driver.navigate().refresh();
      await expectText(driver, EDITOR).toBe("S -> a S b | a b | one | two");
    });

    test("the race runs, on one thread only if the page says so, and Edit follows typing", async ({ driver }) => {
      await driver.get(`${host.url}#/parallel/race`);
      await click(driver, "3 MB");
      await click(driver, "Start the race");
      await expectText(driver, RESULTS).toMatch(/Accepted: 3\.00/);
      if (!(await driver.executeScript(() => "SharedArrayBuffer" in window))) {
        await expectText(driver, "main").toContain("runs on one thread. This browser does not share memory");
      } else if (await driver.executeScript(() => navigator.hardwareConcurrency > 1)) {
        await expectText(driver, RESULTS).toContain("2 threads");
      }
      await click(driver, "Edit");
      await expectText(driver, '[aria-label="Result"]').toContain("Accepted");
      await type(driver, "textarea", '"@');
      await expectText(driver, '[aria-label="Result"]').toContain("Rejected");
    });

    test("a host with no headers gets isolation, and the site then works offline", async ({ driver }) => {
      host.stop();
      host = await startHost({ folder: "/course/", isolated: false });
      await open(driver, host);
      await expect.poll(() => driver.executeScript(() => crossOriginIsolated).catch(() => false)).toBe(true);
      await expectText(driver, VERDICT).toBe("✓ accepted");
      host.stop();
      // Not WebDriver's refresh, which in Firefox goes past the service worker.
      await driver.get("about:blank");
      await driver.get(host.url);
      await expectText(driver, EDITOR).toBe("S -> a S b | a b");
      await click(driver, "Automaton");
      await expectText(driver, ".graph-canvas .shift").toContain("b");
    });
  });
}
