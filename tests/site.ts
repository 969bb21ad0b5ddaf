// What every browser test starts from: the built site on a host, and a page that may log no error.

import { deflateRawSync } from "node:zlib";

import { test as base, expect } from "@playwright/test";

import { startHost } from "./host";

export { expect };

export const test = base.extend({
  host: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const host = await startHost();
      await use(host);
      host.stop();
    },
    { scope: "worker" },
  ],
  baseURL: ({ host }, use) => use(host.url),
  page: async ({ page }, use) => {
    const errors = [];
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    page.on("pageerror", (error) => errors.push(String(error)));
    await use(page);
    expect(errors).toEqual([]);
  },
});

export function pack(content) {
  return `1/${deflateRawSync(JSON.stringify(content)).toString("base64url")}`;
}

/** Opens the workbench on `{ text, word, step, tests, settings, views }`, or on the first example. */
export async function open(page, work?) {
  await page.goto(work ? `#/share/${pack({ name: "Test", ...work })}` : "./");
  if (work) await page.waitForURL(/#\/$/);
  await expect(page.locator(".headline")).toBeVisible();
  await settled(page);
}

/** Waits until no answer is outstanding. */
export async function settled(page) {
  await expect(page.locator(".waiting")).toHaveCount(0);
}

export const editor = (page) => page.getByRole("textbox", { name: "Document text" });
export const wordBox = (page) => page.getByRole("textbox", { name: "Word", exact: true });
export const verdict = (page) => page.getByRole("status", { name: "Verdict" });
export const view = (page, id) => page.locator(`[data-view="${id}"]`);
export const button = (scope, name) => scope.getByRole("button", { name, exact: typeof name === "string" });
export const cell = (page, row, column) => button(view(page, "matrix"), new RegExp(`^${escape(row)}, ${escape(column)}:`));

function escape(text) {
  return text.replace(/[^\w\s]/g, "\\$&");
}

/** Replaces the editor's text. */
export async function paste(page, text) {
  await editor(page).click();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}

/** For a construction that is to be cancelled: on a fast machine the usual budget ends before Cancel can be clicked. */
export async function raiseBudget(scope) {
  for (const factor of [4, 16]) await button(scope, `Try with ${factor} times the budget`).click({ timeout: 60_000 });
}

export async function showTab(page, title) {
  await page.getByRole("tab", { name: title, exact: true }).click();
}

/** The texts of those elements that the step lights, or with `--pointed` that the pointer does. */
export function lit(locator, property = "--lit") {
  const isLit = (elements, property) =>
    elements
      .filter((element) => getComputedStyle(element).getPropertyValue(property).trim() === "1")
      .map((element) => element.getAttribute("aria-label") ?? element.textContent.trim());
  return locator.evaluateAll(isLit, property);
}
