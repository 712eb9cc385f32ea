/** Just enough WebDriver for the browsers that Playwright cannot drive. Both keep to loopback. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { findProgram } from "../build/chromium.ts";

/** Starts a program in a process group of its own, which `stop` ends with all its children. */
function start(program, args, env, stdio = ["ignore", "ignore", "ignore"]) {
  const child = spawn(program, args, { env: { ...process.env, ...env }, stdio, detached: true });
  return { child, stop: () => child.exitCode === null && process.kill(-child.pid, "SIGTERM") };
}

/** Marionette frames each message as "length:json". */
function marionette(socket) {
  const waiting = new Map();
  let received = Buffer.alloc(0);
  let lastId = 0;
  socket.on("error", (error) => {
    for (const settle of waiting.values()) settle(error);
  });
  socket.on("data", (chunk) => {
    received = Buffer.concat([received, chunk]);
    for (let colon = received.indexOf(":"); colon > 0; colon = received.indexOf(":")) {
      const end = colon + 1 + Number(received.subarray(0, colon));
      if (received.length < end) return;
      const message = JSON.parse(received.subarray(colon + 1, end));
      received = received.subarray(end);
      waiting.get(message[1])?.(message[2], message[3]);
    }
  });
  return (command, parameters) =>
    new Promise((resolve, reject) => {
      waiting.set(++lastId, (error, result) => (error ? reject(new Error(error.message)) : resolve(result)));
      const json = JSON.stringify([0, lastId, `WebDriver:${command}`, parameters]);
      socket.write(`${Buffer.byteLength(json)}:${json}`);
    });
}

async function openFirefox(folder, started) {
  const preferences = { "marionette.port": 0, "network.dns.disabled": true, "network.proxy.type": 0 };
  const lines = Object.entries(preferences).map(([name, value]) => `user_pref("${name}", ${value});\n`);
  writeFileSync(join(folder, "user.js"), lines.join(""));
  const flags = ["--headless", "--marionette", "--no-remote", "--profile", folder];
  started.push(start(findProgram("firefox-esr", "firefox"), flags, { HOME: folder }));
  const portFile = join(folder, "MarionetteActivePort");
  const port = () => Number(existsSync(portFile) && readFileSync(portFile, "utf8"));
  await expect.poll(port, { timeout: 90_000 }).toBeGreaterThan(0);
  const socket = connect(port(), "127.0.0.1");
  started.push({ stop: () => socket.destroy() });
  const send = marionette(socket);
  const { capabilities } = await send("NewSession", {});
  await send("SetWindowRect", { width: 1280, height: 1000 });
  return {
    version: capabilities.browserVersion,
    goto: (url) => send("Navigate", { url }),
    enterFrame: (id) => send("SwitchToFrame", { id }),
    execute: async (script, args) => (await send("ExecuteScript", { script, args })).value,
    type: (element, text) => send("ElementSendKeys", { id: Object.values(element)[0], text }),
  };
}

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

async function openWebKit(folder, started) {
  const screen = ["-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1280x1000x24"];
  const display = start(findProgram("Xvfb"), screen, {}, ["ignore", "pipe", "ignore"]);
  started.push(display);
  const DISPLAY = `:${Number(await once(display.child.stdout, "data"))}`;
  const port = await freePort();
  const env = { DISPLAY, HOME: folder, NO_AT_BRIDGE: "1", WEBKIT_DISABLE_COMPOSITING_MODE: "1" };
  started.push(start(findProgram("WebKitWebDriver"), [`--port=${port}`, "--host=127.0.0.1"], env));
  const request = async (path, body) => {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, {
      signal: AbortSignal.timeout(60_000),
      ...(body && { method: "POST", body: JSON.stringify(body) }),
    });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${value.error}: ${value.message}`);
    return value;
  };
  await expect(() => request("/status")).toPass({ timeout: 30_000 });
  const { sessionId, capabilities } = await request("/session", { capabilities: {} });
  const send = (path, body) => request(`/session/${sessionId}${path}`, body);
  return {
    version: capabilities.browserVersion,
    goto: (url) => send("/url", { url }),
    enterFrame: (id) => send("/frame", { id }),
    execute: (script, args) => send("/execute/sync", { script, args }),
    type: (element, text) => send(`/element/${Object.values(element)[0]}/value`, { text }),
  };
}

export const browsers = [
  { name: "Firefox", open: openFirefox, installed: findProgram("firefox-esr", "firefox") },
  { name: "WebKit", open: openWebKit, installed: findProgram("WebKitWebDriver") && findProgram("Xvfb") },
];

/** Runs `use` with a fresh browser whose files go in `folder`, and leaves nothing running. */
export async function withBrowser({ open }, folder, use) {
  const started = [];
  mkdirSync(folder, { recursive: true });
  try {
    await use(await open(folder, started));
  } finally {
    for (const { stop } of started.reverse()) stop();
  }
}
