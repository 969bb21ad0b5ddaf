import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

import { defineConfig } from "@playwright/test";

const folders = (process.env.PATH ?? "").split(delimiter);
const browsers = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) => folders.map((folder) => join(folder, name)));

export default defineConfig({
  fullyParallel: true,
  forbidOnly: Boolean(process.env.CI),
  workers: 2,
  // On a starved machine a test can time out. One that passes only the second time is reported as flaky.
  retries: process.env.CI ? 1 : 0,
  reporter: "list",
  timeout: 90_000,
  expect: { timeout: 20_000 },
  use: {
    viewport: { width: 1366, height: 768 },
    actionTimeout: 20_000,
    // Only the tests of hosting let the service worker in.
    serviceWorkers: "block",
    launchOptions: {
      executablePath: process.env.CHROMIUM ?? browsers.find((path) => existsSync(path)),
      // Chromium refuses to start as root with its sandbox on.
      chromiumSandbox: process.getuid?.() !== 0,
      args: ["--disable-quic"],
    },
  },
  projects: [
    { name: "tests", testDir: "tests", testMatch: "*.spec.ts", testIgnore: ["**/tests/library/*", "**/tests/browsers/*"] },
    // Playwright only runs these. WebDriver drives the system's own browsers.
    { name: "browsers", testDir: "tests/browsers", testMatch: "*.spec.ts", timeout: 240_000, expect: { timeout: 60_000 } },
    // Apart, because they need no dist/, and their compilers would starve the browser tests.
    { name: "library", testDir: "tests/library", testMatch: "*.spec.ts" },
    { name: "bench", testDir: "bench", testMatch: "*.bench.ts", timeout: 900_000 },
  ],
});
