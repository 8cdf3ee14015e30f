import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import axe from "axe-core";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { isProgram, onPath } from "../../../infra/local/libreoffice/installation.ts";
import { buildConsole } from "../../../scripts/build-console.mjs";
import { needs } from "../../support/needs.ts";

import { SIGNED_IN } from "./served.ts";

const [CHROMIUM] = ["chromium", "chromium-browser", "google-chrome"].flatMap(onPath).filter(isProgram);
const SCREENS = { wide: { width: 1360, height: 900 }, narrow: { width: 390, height: 844 } };
// It otherwise calls its makers at every start.
const OFFLINE = [
  "--disable-gpu",
  "--disable-quic",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

// Colours are judged only once what fades in has arrived.
const SETTLED = `new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))).then(() =>
  Promise.allSettled(document.getAnimations().filter((one) => one.effect.getTiming().iterations === 1).map((one) => one.finished)))`;

export const needsChromium = () => needs("Chromium", Boolean(CHROMIUM));

/** One browser for the tests of a `describe`. */
export function useChromium() {
  let browser: any;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: CHROMIUM, args: OFFLINE });
  });
  afterAll(() => browser?.close());

  /** The test fails if the page throws, or asks another host for anything. */
  async function open(url: string, options = {}) {
    const context = await browser.newContext({
      viewport: SCREENS.wide,
      reducedMotion: "reduce",
      ...options,
    });
    const page = await context.newPage();
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("request", (request) => {
      if (/^https?:/.test(request.url()) && new URL(request.url()).host !== new URL(url).host)
        faults.push(request.url());
    });
    onTestFinished(async () => {
      await context.close();
      expect(faults).toEqual([]);
    });
    const signIn = SIGNED_IN.get(new URL(url).origin);
    if (signIn) await context.request.get(signIn);
    await page.goto(url);
    return page;
  }
  return { open };
}

/** With one build of the console, for them to serve. */
export function useBrowser() {
  let assets = "";
  beforeAll(async () => {
    assets = mkdtempSync(join(tmpdir(), "paperline-console-"));
    await buildConsole(assets);
  });
  afterAll(() => rmSync(assets, { recursive: true, force: true }));
  return { ...useChromium(), assets: () => assets };
}

const LOOKS = [
  ["narrow", "dark"],
  ...(process.env.PAPERLINE_SCREENSHOTS
    ? [
        ["narrow", "light"],
        ["wide", "dark"],
      ]
    : []),
  ["wide", "light"],
];

/** Holds the page to axe's rules and to the screen's width. `PAPERLINE_SCREENSHOTS` names a folder for pictures of all four looks. */
export async function expectUsable(page, name: string) {
  await page.evaluate(`window.axe || (() => { ${axe.source} })()`);
  for (const [screen, colorScheme] of LOOKS) {
    const look = `${name}-${screen}-${colorScheme}`;
    await page.setViewportSize(SCREENS[screen]);
    await page.emulateMedia({ colorScheme });
    await page.waitForSelector(`html[data-mantine-color-scheme=${colorScheme}]`, { state: "attached" });
    await page.evaluate(SETTLED);
    const folder = process.env.PAPERLINE_SCREENSHOTS;
    if (folder) {
      mkdirSync(folder, { recursive: true });
      await page.screenshot({ path: join(folder, `${look}.png`), fullPage: true });
    }
    const { violations } = await page.evaluate("axe.run({ iframes: false, resultTypes: ['violations'] })");
    const faults = violations.flatMap(({ id, nodes }) =>
      nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`),
    );
    expect(faults, look).toEqual([]);
    const width = await page.evaluate("document.documentElement.scrollWidth");
    expect(width, look).toBeLessThanOrEqual(SCREENS[screen].width);
  }
}
