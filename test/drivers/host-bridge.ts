import { HOST_CONTROL_PATH } from '@pilotlight/interfaces/control';
import { HOST_IPMI_PATH, HostControl, HostIpmi } from '@pilotlight/interfaces/ipmi';
import { expect, test } from 'vitest';

const SOFT_OFF_RECORD = '55 55 c0 00 00 00 00 00 00 00 3a 04 00 ff ff ff';

const askForSoftOff = ({ bmc }) =>
  bmc.mapper.client(HostControl, HOST_CONTROL_PATH).call('Execute', { command: 'SoftOff' });

async function exchange(device, request, ...expected) {
  device.ask(request);
  await expect.poll(() => device.seen).toEqual(expected);
  device.seen.length = 0;
}

export function kcsTests(getGuest) {
  test('a request is answered, and one too short to answer is aborted', async () => {
    const { kcs } = getGuest();
    await exchange(kcs, '18 04', '1c 04 00 55 00');
    await exchange(kcs, '19 ff 01 02', '1d ff c1');
    await exchange(kcs, '18', 'ioctl b102');
  });

  test('attention stands until the host has fetched its message', async () => {
    const guest = getGuest();
    await askForSoftOff(guest);
    expect(guest.kcs.seen).toEqual(['ioctl b100']);

    await exchange(guest.kcs, '18 31', 'ioctl b101', 'ioctl b100', '1c 31 00 02');
    await exchange(guest.kcs, '18 35', 'ioctl b101', `1c 35 00 ${SOFT_OFF_RECORD}`);
    await exchange(guest.kcs, '18 31', 'ioctl b101', '1c 31 00 00');
  });

  test('a response to a request that the host has given up is not sent', async () => {
    const { kcs } = getGuest();

    // The second request is there by the time that the first is read.
    kcs.ask('18 04', '18 ff');
    await expect.poll(() => kcs.seen).toEqual(['1c ff c1']);
    await exchange(kcs, '18 04', '1c 04 00 55 00');
  });

  test('attention that the driver refuses is not reported as raised', async () => {
    const { bmc, kcs } = getGuest();
    kcs.refusesIoctls = true;
    expect(await bmc.mapper.client(HostIpmi, HOST_IPMI_PATH).call('setAttention')).toBeLessThan(0n);
  });
}

export function btTests(getGuest) {
  test('BT carries length and sequence, and leaves dropping attention to the host', async () => {
    const guest = getGuest();
    await expect.poll(() => [guest.kcs.isOpen, guest.bt.isOpen]).toEqual([false, true]);
    await exchange(guest.bt, '03 18 a7 36', '09 1c a7 36 00 01 40 40 05 01');

    await askForSoftOff(guest);
    expect(guest.bt.seen).toEqual(['ioctl b100']);
    await exchange(guest.bt, '03 18 a8 35', `14 1c a8 35 00 ${SOFT_OFF_RECORD}`);
  });
}
