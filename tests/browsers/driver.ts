// The system's Firefox and WebKitGTK, through WebDriver. Playwright drives only its own builds of them.

import { execFileSync } from "node:child_process";

import { test as base, expect } from "@playwright/test";
import { By, WebDriver } from "selenium-webdriver";
import { Executor, HttpClient } from "selenium-webdriver/http/index.js";
import { findFreePort } from "selenium-webdriver/net/portprober.js";
import { DriverService } from "selenium-webdriver/remote/index.js";

const which = (names) => execFileSync("sh", ["-c", names.map((name) => `command -v ${name}`).join(" || ")], { encoding: "utf8" }).trim();

export const BROWSERS = {
  Firefox: {
    program: "geckodriver",
    capabilities: () => ({ "moz:firefoxOptions": { binary: which(["firefox-esr", "firefox"]), args: ["-headless"] } }),
  },
  WebKit: {
    program: "WebKitWebDriver",
    capabilities: () => ({}),
    // Its sandbox does not start as root.
    environment: process.getuid() === 0 ? { WEBKIT_DISABLE_SANDBOX_THIS_IS_DANGEROUS: "1" } : {},
  },
};

/** Playwright's `test`, with a `driver` of a fresh browser. */
export function testIn({ program, capabilities, environment = {} }) {
  return base.extend({
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    driver: async ({}, use, info) => {
      const port = await findFreePort("127.0.0.1");
      const env = { ...process.env, ...environment };
      const service = new DriverService(which([program]), { hostname: "127.0.0.1", port, args: [`--port=${port}`], env });
      const driver = WebDriver.createSession(new Executor(new HttpClient(await service.start())), capabilities());
      try {
        await driver.manage().window().setRect({ width: 1366, height: 900 });
        await use(driver);
        if (info.status !== info.expectedStatus) {
          await info.attach("page", { body: await textOf(driver, "body"), contentType: "text/plain" });
        }
      } finally {
        await driver.quit().finally(() => service.kill());
      }
    },
  });
}

/** The text of all that a selector finds. A page that is loading has none. */
export function textOf(driver, selector) {
  const read = (selector) => [...document.querySelectorAll(selector)].map((element) => element.textContent).join("\n");
  return driver.executeScript(read, selector).catch(() => "");
}

export const expectText = (driver, selector) => expect.poll(() => textOf(driver, selector));

/** Clicks the button, tab or link with that text, once it is there. */
export async function click(driver, text) {
  const control = By.xpath(`//*[self::button or self::a][normalize-space() = "${text}"]`);
  await expect(() => driver.findElement(control).click()).toPass({ timeout: 60_000 });
}

export async function type(driver, selector, ...keys) {
  await expect(() => driver.findElement(By.css(selector)).click()).toPass({ timeout: 60_000 });
  await driver.findElement(By.css(selector)).sendKeys(...keys);
}
