import { execFileSync } from 'node:child_process';
import { VIRTUAL_SENSORS_PATH, VirtualSensors } from '@pilotlight/interfaces/virtual-sensors';
import { defer, PASSWORD } from '@pilotlight/testing';
import axe from 'axe-core';
import { chromium } from 'playwright-core';
import { expect } from 'vitest';

export const PHONE = { width: 390, height: 844 };
export const DESKTOP = { width: 1360, height: 860 };

/** Well beyond the 20 s in which the console notices a BMC that has fallen silent. */
const PATIENCE_MS = 60_000;

/** The console's own files, and the public API. */
const ALLOWED_PATHS = /^\/(redfish\/v1.*|(main|screen-\w+)\.(js|css)|icon\.svg)?$/;

/** What the browser itself says of a refused request, or of a BMC that is away. */
const NETWORK_NOISE = /^(Failed to load resource|WebSocket connection to)/;

export async function startBrowser() {
  const browser = await chromium.launch({
    executablePath: execFileSync('sh', ['-c', 'command -v chromium']).toString().trim(),
    args: [
      ...['--disable-gpu', '--disable-quic', '--disable-background-networking'],
      ...['--disable-component-update', '--disable-sync', '--no-proxy-server'],
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
    ],
  });
  defer(() => browser.close());
  return browser;
}

/**
 * A tab of a new browser profile, at the login page. The test fails in the end if a script threw,
 * the content security policy was broken, or anything but Redfish was asked for.
 */
export async function openTab(browser, bmc, options = {}) {
  const context = await browser.newContext({
    ignoreHTTPSErrors: true,
    viewport: DESKTOP,
    reducedMotion: 'reduce',
    ...options,
  });
  context.setDefaultTimeout(PATIENCE_MS);

  const faults = [];
  context.on('weberror', (failure) => faults.push(failure.error().stack));
  context.on('console', (message) => {
    const text = message.text();
    if (message.type() === 'error' && !NETWORK_NOISE.test(text)) faults.push(text);
  });
  context.on('request', (request) => {
    const { hostname, pathname } = new URL(request.url());
    if (hostname !== '127.0.0.1' || !ALLOWED_PATHS.test(pathname)) faults.push(request.url());
  });
  defer(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });

  const page = await context.newPage();
  await page.goto(bmc.endpoints.https);
  return page;
}

export async function logIn(page, user = 'root', password = PASSWORD) {
  await page.getByLabel('User name').fill(user);
  await page.getByLabel('Password').fill(password);
  await page.keyboard.press('Enter');
  await page.getByRole('link', { name: /^Health: (?!Unknown)/ }).waitFor();
  return page;
}

export const simulator = (bmc) => bmc.mapper.client(VirtualSensors, VIRTUAL_SENSORS_PATH);

/** Holds the sensor `pcie`, which warns at 60 °C and is critical at 70. */
export const heat = (bmc, value) =>
  simulator(bmc).call('Set', { sensor: 'temperature/pcie', value });

export const button = (within, name) => within.getByRole('button', { name, exact: true });

export const card = (page, name) =>
  page.locator('section', { has: page.getByRole('heading', { name, exact: true }) });

/** Waits until an element's text has this in it. */
export const shows = (locator, text) =>
  expect
    .poll(async () => (await locator.allTextContents()).join('\n'), {
      interval: 150,
      timeout: PATIENCE_MS,
    })
    .toMatch(text);

/** Follows a link of the menu, and waits until the page has its data. */
export async function visit(page, title) {
  if (page.viewportSize().width === PHONE.width) await button(page, 'Menu').click();
  await page.getByRole('navigation').getByRole('link', { name: title }).click();
  await page.getByRole('heading', { level: 1, name: title }).waitFor();
  await page.locator('.page:not(:has(.skeleton))').waitFor();
  if (title === 'Serial console') await shows(page.locator('.page'), /Connected|administrator/);
}

/** Presses a button, and says yes to its question. */
export async function confirmed(page, name, verb = name) {
  await button(page, name).click();
  await button(page.getByRole('dialog'), verb).click();
}

export async function seriousViolations(page) {
  if (!(await page.evaluate('window.axe !== undefined'))) await page.evaluate(axe.source);
  const { violations } = await page.evaluate('axe.run({ resultTypes: ["violations"] })');

  return violations
    .filter(({ impact }) => ['serious', 'critical'].includes(impact))
    .flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`));
}
