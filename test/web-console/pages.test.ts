// An operator's day, in order, in one tab that is never reloaded.

import { readFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { truth, untilBooted } from '../power/machine.ts';
import {
  ACCOUNTS,
  CHASSIS,
  ENTRIES,
  MANAGER,
  SYSTEM,
  serve,
  startRedfish,
} from '../redfish/support.ts';
import {
  button,
  card,
  confirmed,
  heat,
  logIn,
  openTab,
  seriousViolations,
  shows,
  simulator,
  startBrowser,
  visit,
} from './browser.ts';

const MARKUP = '<img src=x onerror=alert(1)>';

let bmc;
let admin;
let page;
let main;

beforeAll(async () => {
  ({ bmc, admin } = await startRedfish());
  page = await logIn(await openTab(await startBrowser(), bmc));
  main = page.getByRole('main');
  await page.evaluate('window.isFirstLoad = true');
});

async function exported(format) {
  const download = page.waitForEvent('download');
  await button(page, `Export ${format}`).click();
  return readFileSync(await (await download).path(), 'utf8');
}

test('the first view is under 150 KB, without the terminal', async () => {
  const transfers = await page.evaluate(
    'performance.getEntries().filter((entry) => entry.transferSize).map((entry) => entry.toJSON())',
  );
  const names = transfers.map(({ name }) => name).join();

  expect(names).toMatch(/main\.js.*Sensors/);
  expect(names).not.toContain('screen');
  expect(transfers.reduce((sum, { transferSize }) => sum + transferSize, 0)).toBeLessThan(150_000);
});

test('the overview powers the host on, and follows its boot', async () => {
  await shows(main, 'This server is healthy');
  await shows(card(page, 'Power'), 'The host is not running');

  await button(page, 'Power on').click();
  await shows(card(page, 'Power'), 'The operating system is running');
  await untilBooted(bmc, 1);
});

test('the identify switch makes the LEDs blink', async () => {
  await page.getByRole('switch', { name: 'Identify LED' }).click();
  await visit(page, 'LEDs');
  await shows(card(page, 'Shining'), /id_frontBlinks every 1 s.*powerOn/);
  await expect.poll(async () => (await admin.read(CHASSIS)).LocationIndicatorActive).toBe(true);

  await admin.patch(CHASSIS, { LocationIndicatorActive: false });
  await shows(card(page, 'Dark'), 'id_front');
});

test('an overheat appears by itself, and leads to its sensor', async () => {
  await visit(page, 'Overview');
  await heat(bmc, 75);

  await shows(main, 'This server has a critical fault');
  await shows(card(page, 'Hottest sensors').getByRole('listitem').first(), 'pcie75.0 °C');
  await shows(card(page, 'Latest events'), 'upper critical threshold of 70, at 75');
  await expect.poll(() => page.title()).toBe('Critical: Overview · pilotlight');

  await page.getByRole('link', { name: 'sensor pcie is past its critical threshold' }).click();
  await heat(bmc, 77);
  await shows(card(page, 'pcie'), 'Critical77.0 °C');
});

test('sensors are searched and sorted, and take new thresholds', async () => {
  const names = () => page.getByRole('table').getByRole('link').allTextContents();
  await page.getByLabel('Search sensors').fill('temp CPU');
  await expect.poll(names).toEqual(['cpu0', 'cpu1']);
  await button(page, 'Name').dblclick();
  await expect.poll(names).toEqual(['cpu1', 'cpu0']);

  await page.getByLabel('Search sensors').fill('');
  await page.getByLabel('Kind').selectOption('Temperature');
  await button(page, 'Reading').click();
  await expect.poll(async () => (await names())[0]).toBe('pcie');

  await page.getByText('Thresholds, in °C').click();
  await page.getByLabel('Upper critical').fill('50');
  await button(page, 'Save thresholds').click();
  await shows(page.getByRole('alert'), 'must rise in this order');
  await page.getByLabel('Upper critical').fill('90');
  await button(page, 'Save thresholds').click();
  await shows(card(page, 'pcie'), 'Warning77.0 °C');

  // This event comes seconds after the alarm has gone, and must not fall into a later test.
  await visit(page, 'Event log');
  await shows(main, 'back within its upper critical threshold of 90');
});

test('a callout leads to its part', async () => {
  await simulator(bmc).call('Pull', { part: 'system/chassis/powersupply1' });
  await visit(page, 'Event log');
  await main.getByRole('link', { name: 'Power supply 1' }).click();

  await shows(page.locator('.tree [aria-current=true]'), 'Power supply 1Absent');
  await shows(card(page, 'Called out by 1 event'), 'A part is missing');
});

test('hostile text stays text, on the page and in exports', async () => {
  const formula = `=HYPERLINK("x"),${MARKUP}`;
  await bmc.cli('logging', 'create', formula, `NOTE=${MARKUP}`);
  await visit(page, 'Event log');
  await page.getByLabel('Search events').fill('onerror');

  const entries = page.getByRole('list', { name: 'Events' });
  await shows(entries, formula);
  await shows(entries, `NOTE=${MARKUP}`);
  expect(await main.locator('img').count()).toBe(0);

  const [, row, ...rest] = (await exported('CSV')).split('\r\n');
  expect(row).toContain(`,"'=HYPERLINK(""x""),${MARKUP}",`);
  expect(rest).toEqual(['']);
  expect(JSON.parse(await exported('JSON'))).toMatchObject([{ Message: formula }]);
});

test('events are filtered, resolved, deleted and cleared', async () => {
  const logged = async () => (await admin.read(ENTRIES)).Members;
  const { Id } = (await logged()).at(-1);
  const entries = page.getByRole('list', { name: 'Events' }).getByRole('listitem');

  await page.getByLabel('Search events').fill('');
  await button(page, `Resolve event ${Id}`).click();
  await page.getByLabel('State').selectOption('Resolved');
  await expect.poll(() => entries.allTextContents()).toEqual([expect.stringContaining(MARKUP)]);
  expect((await logged()).at(-1).Resolved).toBe(true);

  await confirmed(page, `Delete event ${Id}`, 'Delete');
  await shows(main, 'No event matches');
  await confirmed(page, 'Clear log');
  await shows(main, 'Nothing has been logged');
  expect(await logged()).toEqual([]);
});

test('the serial console shows the boot, takes keys and lets the focus go', async () => {
  await visit(page, 'Serial console');
  const screen = page.locator('.xterm-rows');
  await shows(screen, 'Boot complete');

  await page.keyboard.type(`echo ${MARKUP}\n`);
  const lines = () => screen.locator('> div').allTextContents();
  await expect.poll(async () => (await lines()).map((line) => line.trim())).toContain(MARKUP);
  expect(await screen.evaluate((rows) => getComputedStyle(rows).fontFamily)).toContain('monospace');

  await page.keyboard.press('Control+]');
  expect(await page.locator(':focus').getAttribute('type')).toBe('checkbox');
});

test("a host's colours are drawn, but not its links, and its old questions get no answer", async () => {
  const typed = [];
  const tab = await page.context().newPage();
  await tab.routeWebSocket(/console0$/, (host) => {
    host.onMessage((keys) => typed.push(String(keys)));
    const [questions, orange] = ['\x1b[6n\x1b[c', '\x1b[38;2;255;128;0m'];
    host.send(Buffer.from(`${questions}${orange}\x1b]8;;https://example.com\x07link\r\n`));
  });
  await tab.goto(page.url());

  const text = tab.locator('.xterm-rows').getByText('link');
  await text.waitFor();
  // Each redraw replaces the span, and one that has been replaced has no style.
  const style = () =>
    text.evaluate((span) => {
      const { color, textDecorationLine } = getComputedStyle(span);
      return [color, textDecorationLine];
    });
  await expect.poll(style).toEqual(['rgb(255, 128, 0)', 'none']);

  await button(tab, 'Ctrl-C').click();
  await expect.poll(() => typed).toEqual(['\x03']);
  await tab.close();
});

test('virtual media says why it fails, and is booted from', async () => {
  const origin = await serve(({ url }, response) =>
    url === '/install.iso' ? response.end(Buffer.alloc(65_536)) : response.writeHead(404).end(),
  );
  await visit(page, 'Virtual media');
  await page.getByLabel('Image URL').fill(`${origin}/absent.iso`);
  await button(page, 'Insert').click();
  await shows(page.getByRole('alert'), `There is nothing at ${origin}/absent.iso`);

  await page.getByLabel('Image URL').fill(`${origin}/install.iso`);
  await button(page, 'Insert').click();
  await shows(card(page, 'Virtual CD'), /install\.isoInserted.*64 KiB/);
  await button(page, 'Boot from it next').click();
  await shows(main, 'CD or virtual media, once');

  await visit(page, 'Power');
  await confirmed(page, 'Reset');
  await untilBooted(bmc, 2);
  expect(await truth(bmc).get('BootedFrom')).toMatch(/^cd/i);

  await visit(page, 'Virtual media');
  await confirmed(page, 'Eject');
  await shows(card(page, 'Virtual CD'), 'Empty');
});

test('the power page sets an override, and cuts the power only after a yes', async () => {
  await visit(page, 'Power');
  await button(page, 'Force off').click();
  await shows(page.getByRole('dialog'), 'unsaved data will be lost');
  expect(await seriousViolations(page)).toEqual([]);
  await page.keyboard.press('Enter');
  await shows(page.locator(':focus'), /^Force off$/);

  await page.getByLabel('Boot from').selectOption('Network (PXE)');
  await page.getByLabel('Applies to').selectOption('Every boot');
  await button(page, 'Save override').click();
  await shows(main, 'Network (PXE), every time');
  expect(await admin.read(SYSTEM)).toMatchObject({
    PowerState: 'On',
    Boot: { BootSourceOverrideTarget: 'Pxe', BootSourceOverrideEnabled: 'Continuous' },
  });

  await confirmed(page, 'Force off');
  await shows(card(page, 'Host'), 'The host is not running');
  expect(await truth(bmc).get('Phase')).toBe('Off');
});

test('accounts are added, changed and deleted, but not the last administrator', async () => {
  await visit(page, 'Accounts');
  const dialog = page.getByRole('dialog');
  async function saveWith(password) {
    await dialog.getByLabel('New password').fill(password);
    await dialog.getByLabel('Repeat it').fill(password);
    await button(dialog, 'Save account').click();
  }

  await button(page, 'Add account').click();
  await dialog.getByLabel('User name').fill('ada');
  await saveWith('short');
  await shows(dialog.getByRole('alert'), /at least 8/);
  expect(await seriousViolations(page)).toEqual([]);
  await saveWith('long-Enough-1');
  await shows(card(page, 'Accounts'), 'adaReadOnly');

  await button(page, 'Edit ada').click();
  await dialog.getByLabel('Role').selectOption('Operator');
  await saveWith('');
  await shows(card(page, 'Accounts'), 'adaOperator');

  await confirmed(page, 'Delete root', 'Delete');
  await shows(page.getByLabel('Notifications'), /administrator/i);
  await confirmed(page, 'Delete ada', 'Delete');
  await button(page, 'Edit ada').waitFor({ state: 'detached' });
  expect((await admin.get(`${ACCOUNTS}/ada`)).status).toBe(404);
});

test('the network page sends addresses and the host name', async () => {
  await visit(page, 'Network');
  await page.getByLabel('Static IPv4').fill('192.0.2.10');
  await confirmed(page, 'Apply to eth0', 'Apply');
  await shows(page.getByRole('alert'), 'needs a prefix length');

  await page.getByLabel('Static IPv4').fill('192.0.2.10/26');
  await page.getByLabel('IPv4 gateway').fill('192.0.2.1');
  await confirmed(page, 'Apply to eth0', 'Apply');
  await shows(page.getByLabel('Notifications'), 'eth0 are saved');
  expect(
    (await admin.read(`${MANAGER}/EthernetInterfaces/eth0`)).IPv4StaticAddresses,
  ).toMatchObject([{ Address: '192.0.2.10', SubnetMask: '255.255.255.192', Gateway: '192.0.2.1' }]);

  await page.getByLabel('Host name').fill('rack7');
  await page.keyboard.press('Enter');
  await expect.poll(() => page.title()).toMatch(/rack7$/);
});

test('the keyboard goes to anything by its name', async () => {
  await page.keyboard.press('Control+k');
  await page.getByRole('dialog').waitFor();
  await page.keyboard.type('dimm part');
  await shows(page.getByRole('dialog').getByRole('link').first(), 'DIMM 0');
  for (const key of ['ArrowDown', 'ArrowDown', 'Enter']) await page.keyboard.press(key);

  await shows(card(page, 'DIMM 1'), '32 GiB');
  await shows(page.locator(':focus'), /^Inventory$/);
  expect(await page.evaluate('window.isFirstLoad')).toBe(true);
});
