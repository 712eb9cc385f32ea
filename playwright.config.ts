import { setFlagsFromString } from "node:v8";
import { defineConfig } from "@playwright/test";
import { launchOptions } from "./web/build/chromium.ts";

/** A test's engine lives for seconds, too briefly to repay checking all of the wasm and optimising much of it. */
const shortLived = ["--wasm-tiering-budget=200000000", "--wasm-lazy-validation"];
for (const flag of shortLived) setFlagsFromString(flag);

const disabledFeatures = [
  // Each test has a window of its own, whose address bar and spare process would take a quarter of its time.
  "WebUIOmniboxPopup,WebUIOmniboxAimPopup,SpareRendererForSitePerProcess",
  // This list replaces Playwright's, so it repeats those that disturb a test or call other hosts.
  "AvoidUnnecessaryBeforeUnloadCheckSync,AvoidCorsURLLoaderRestartOnRedirect,DestroyProfileOnBrowserClose,PaintHolding",
  "HttpsUpgrades,HttpsFirstBalancedModeAutoEnable,ThirdPartyStoragePartitioning",
  "AimEnabled,LensOverlay,MediaRouter,NetworkTimeServiceQuerying,OptimizationHints,PreconnectToSearch",
];

const args = [...launchOptions.args, `--js-flags=${shortLived}`, `--disable-features=${disabledFeatures}`];

export default defineConfig({
  testDir: "web/tests",
  // Each test has engine workers of its own, so more would only queue.
  workers: 2,
  forbidOnly: Boolean(process.env.CI),
  timeout: 120_000,
  expect: { timeout: 30_000 },
  reporter: "list",
  use: { launchOptions: { ...launchOptions, args }, actionTimeout: 60_000 },
});
