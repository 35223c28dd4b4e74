import { PASSWORD, waitUntil } from '@pilotlight/testing';
import { beforeAll, expect, test } from 'vitest';
import { ENTRIES, RESET, ROOT, SESSIONS, startRedfish } from '../redfish/support.ts';
import {
  button,
  DESKTOP,
  heat,
  logIn,
  openTab,
  PHONE,
  seriousViolations,
  shows,
  startBrowser,
  visit,
} from './browser.ts';

const PAGES = [
  ...['Overview', 'Sensors', 'Event log', 'Inventory', 'LEDs', 'Power', 'Serial console'],
  ...['Virtual media', 'Firmware', 'Accounts', 'Network'],
];

let redfish;
let bmc;
let browser;

beforeAll(async () => {
  [redfish, browser] = await Promise.all([startRedfish(), startBrowser()]);
  ({ bmc } = redfish);
  await redfish.admin.post(RESET, { ResetType: 'On' });
  await heat(bmc, 75);
  const isLogged = async () => (await redfish.admin.get(ENTRIES)).text.includes('CriticalHigh');
  await waitUntil(isLogged, 'the overheat to be logged');
});

test('the page comes with a strict policy, also to a client without gzip', async () => {
  const { headers, text } = await redfish.nobody.get('/');
  expect(text).toContain('<script type="module" src="/main.js">');
  expect(headers['content-security-policy']).toMatch(/^default-src 'none'; script-src 'self';/);
  expect(headers['content-security-policy']).not.toMatch(/unsafe|\*|http/);
});

test.each([
  ['a desktop in the light', { viewport: DESKTOP, colorScheme: 'light' }],
  ['a phone in the dark', { viewport: PHONE, colorScheme: 'dark', hasTouch: true }],
])('on %s, every page fits and axe finds nothing serious', { timeout: 300_000 }, async (_, how) => {
  const page = await openTab(browser, bmc, how);
  await button(page, 'Log in').waitFor();
  expect(await seriousViolations(page)).toEqual([]);
  await logIn(page);

  for (const title of PAGES) {
    await visit(page, title);
    expect.soft(await seriousViolations(page), title).toEqual([]);
    const width = await page.evaluate('document.documentElement.scrollWidth');
    expect.soft(width, title).toBeLessThanOrEqual(how.viewport.width);
  }
  expect(await page.locator('nav a').count()).toBe(PAGES.length);
});

test('ReadOnly can press nothing that changes the machine', async () => {
  await redfish.user('guest', 'ReadOnly');
  const page = await logIn(await openTab(browser, bmc), 'guest');
  const controls = page.locator('.page :is(button, input, select):enabled:not([hidden])');

  const usable = {};
  for (const title of PAGES) {
    await visit(page, title);
    const names = await controls.evaluateAll((all) =>
      all.map((one) => one.ariaLabel ?? (one.name || one.textContent)),
    );
    if (names.length > 0) usable[title] = names;
    if (title === 'Serial console') await shows(page.getByRole('main'), 'needs the Operator role');
  }
  expect(usable).toEqual({
    Sensors: ['Search sensors', 'Kind', 'Status', 'Name', 'Kind', 'Reading'],
    'Event log': ['Export CSV', 'Export JSON', 'Search events', 'Severity', 'State'],
    Inventory: ['Search names and numbers'],
    Accounts: ['current', 'password', 'again', 'Change password'],
  });

  await visit(page, 'Accounts');
  await page.getByLabel('Current password').fill(PASSWORD);
  await page.getByLabel('New password').fill('another-Passw0rd');
  await page.getByLabel('Repeat it').fill('another-Passw0rd');
  await button(page, 'Change password').click();
  await shows(page.getByRole('main'), 'Your password has been changed');
  await logIn(page, 'guest', 'another-Passw0rd');
});

test('a login and a theme outlast a reload, and logging out ends the session', async () => {
  const operator = await redfish.user('olga', 'Operator');
  const sessions = async () => (await operator.read(SESSIONS)).Members.length;
  const page = await openTab(browser, bmc);

  await page.getByLabel('User name').fill('olga');
  await page.getByLabel('Password').fill('wrong');
  await button(page, 'Log in').click();
  await shows(page.getByRole('alert'), 'The user name or password is wrong');

  await logIn(page, 'olga');
  await button(page, 'Dark theme').click();
  await page.reload();
  await shows(page.getByRole('navigation'), 'olgaOperator');
  expect(await page.evaluate('getComputedStyle(document.body).backgroundColor')).toBe(
    'rgb(13, 17, 25)',
  );
  expect(await page.context().cookies()).toEqual([]);
  expect(await sessions()).toBe(1);

  await button(page, 'Log out').click();
  await shows(page.getByRole('main'), 'You have logged out');
  await expect.poll(sessions).toBe(0);
});

test('a fifth tab takes turns with the others, so that connections are left for requests', async () => {
  const tabs = [await logIn(await openTab(browser, bmc))];
  while (tabs.length < 5) {
    const tab = await tabs[0].context().newPage();
    await tab.goto(`${bmc.endpoints.https}/#/firmware`);
    await shows(tab.getByRole('main'), 'Running');
    tabs.push(tab);
  }

  const banners = () => Promise.all(tabs.map((tab) => tab.getByText('This tab is paused').count()));
  await expect.poll(async () => (await banners()).sort()).toEqual([0, 0, 0, 0, 1]);
  const paused = tabs[(await banners()).indexOf(1)];

  await paused.getByRole('heading', { level: 1 }).click();
  await paused.getByRole('link', { name: 'Health: Critical' }).waitFor();
});

test('without the event service it says so, and still follows the machine', async () => {
  const page = await logIn(await openTab(browser, bmc));
  await redfish.admin.patch(`${ROOT}/EventService`, { ServiceEnabled: false });
  await shows(page.getByRole('main'), 'Live updates are off');

  await heat(bmc, 81);
  await shows(page.getByRole('main'), '81.0 °C');
});
