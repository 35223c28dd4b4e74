import { readFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { archiveOf } from '../firmware/support/archives.ts';
import { acrossReboot } from '../firmware/support/whole-bmc.ts';
import { quickBoard } from '../power/machine.ts';
import { MANAGER, startRedfish } from '../redfish/support.ts';
import {
  button,
  card,
  confirmed,
  heat,
  logIn,
  openTab,
  shows,
  startBrowser,
  visit,
} from './browser.ts';

let browser;
beforeAll(async () => {
  browser = await startBrowser();
});

async function drop(page, name, bytes) {
  const dataTransfer = await page.evaluateHandle(
    ([name, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(bytes)], name));
      return transfer;
    },
    [name, [...bytes]],
  );
  await page.getByText('Drop a firmware archive').dispatchEvent('drop', { dataTransfer });
  await button(page.getByRole('dialog'), 'Install').click();
}

test('an update is installed, runs after a reboot, and can be switched back', async () => {
  const { bmc, admin } = await startRedfish();
  const page = await logIn(await openTab(browser, bmc));
  await visit(page, 'Firmware');

  await page.getByLabel('Drop a firmware archive').setInputFiles({
    name: '<b>notes.txt',
    mimeType: 'text/plain',
    buffer: Buffer.from('not an archive'),
  });
  await button(page.getByRole('dialog'), 'Install').click();
  await shows(page.getByRole('alert'), /The update with <b>notes\.txt failed\. .*archive/);

  await drop(page, 'v2.tar', readFileSync(archiveOf('v2')));
  await shows(card(page, 'Update'), 'Activation100%v2.tar is installed');
  await shows(card(page, 'BMC'), 'v2 will run once the BMC has rebooted');

  await acrossReboot(bmc, () => confirmed(page, 'Reboot BMC', 'Reboot'));
  await shows(page.getByRole('main'), 'Log in to carry on where you were');
  await logIn(page);
  await shows(card(page, 'BMC'), 'v2RunningBoots next');

  await button(page, 'Switch to v1.0').click();
  await shows(card(page, 'BMC'), 'v1.0 will run once');
  const { Links, FirmwareVersion } = await admin.read(MANAGER);
  expect(FirmwareVersion).toBe('v2');
  expect((await admin.read(Links.ActiveSoftwareImage['@odata.id'])).Version).toBe('v1.0');
});

test('what cannot be read is never called healthy, and comes back by itself', async () => {
  const { bmc } = await startRedfish({ args: [...quickBoard(), '--without', 'logging'] });
  const page = await logIn(await openTab(browser, bmc));
  const main = page.getByRole('main');
  await shows(main, /needs attentionThe event log cannot be read/);
  await shows(card(page, 'Latest events'), 'The logging service is not running');

  await bmc.serve('logging');
  await shows(main, 'This server is healthy');

  // As when a BMC loses its power or its cable: no connection is closed.
  bmc.up.child.kill('SIGSTOP');
  try {
    await shows(page.getByRole('alert'), 'The BMC is unreachable');
    await shows(main, 'health is unknown');
    expect(await button(page, 'Power on').isDisabled()).toBe(true);
  } finally {
    bmc.up.child.kill('SIGCONT');
  }

  await heat(bmc, 65);
  await shows(main, 'sensor pcie is past its warning threshold');
  expect(await page.getByRole('alert').count()).toBe(0);
});
