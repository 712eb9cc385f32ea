import { defineConfig } from "@playwright/test";
import { launchOptions } from "./web/build/chromium.ts";

/** A test's page lives for seconds, too briefly to repay checking all of the wasm and optimising much of it. */
const shortLived = "--js-flags=--wasm-tiering-budget=200000000,--wasm-lazy-validation";

export default defineConfig({
  testDir: "web/tests",
  // Each test has engine workers of its own, so more would only queue.
  workers: 2,
  forbidOnly: Boolean(process.env.CI),
  timeout: 120_000,
  expect: { timeout: 30_000 },
  reporter: "list",
  use: { launchOptions: { ...launchOptions, args: [...launchOptions.args, shortLived] }, actionTimeout: 60_000 },
});
