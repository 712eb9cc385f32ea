import { defineConfig } from "@playwright/test";
import { launchOptions } from "./web/build/chromium.ts";

export default defineConfig({
  testDir: "web/tests",
  // Each test already keeps several engine workers busy.
  workers: 1,
  forbidOnly: Boolean(process.env.CI),
  timeout: 120_000,
  expect: { timeout: 30_000 },
  reporter: "list",
  use: { launchOptions, actionTimeout: 60_000 },
});
