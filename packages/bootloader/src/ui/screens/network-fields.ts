import { formatNetworkSettings, type InterfaceSettings } from '../../loader/network-settings.ts';
import { ChoiceField, type Field, TextField } from '../fields.ts';
import type { Desk } from '../screen.ts';

export interface FieldGroup {
  fields(): Field[];
  /** As the setting is stored. */
  text(): string;
}

function interfaceFields(
  { t }: Desk,
  label: string,
  current: InterfaceSettings,
): {
  fields(): Field[];
  value(): InterfaceSettings;
} {
  const fixed = current.method === 'static' ? current : undefined;
  const method = new ChoiceField<InterfaceSettings['method']>(
    `  ${label}`,
    () => [
      ['dhcp', t('DHCP')],
      ['static', t('Static')],
      ['ignore', t('Not used')],
    ],
    current.method,
  );
  const address = new TextField(`    ${t('Address/prefix')}`, fixed?.address ?? '');
  const gateway = new TextField(`    ${t('Gateway')}`, fixed?.gateway ?? '');
  const url = new TextField(`    ${t('Config URL')}`, fixed?.url ?? '');

  return {
    fields: () => (method.value === 'static' ? [method, address, gateway, url] : [method]),
    value: () => ({
      mac: current.mac,
      method: method.value,
      address: address.value,
      gateway: gateway.value,
      url: url.value,
    }),
  };
}

export function networkFields(desk: Desk): FieldGroup {
  const { loader, t } = desk;
  const stored = loader.settings.get('network');
  const present = loader.network.all.map(({ device }) => device);

  // An interface that is absent now keeps its settings.
  const macs = new Set([...present, ...stored.interfaces].map(({ mac }) => mac));
  const each = [...macs].map((mac) => {
    const unlisted = { mac, method: stored.interfaces.length > 0 ? 'ignore' : 'dhcp' } as const;
    const label = present.find((device) => device.mac === mac)?.name ?? mac;
    return interfaceFields(
      desk,
      label,
      stored.interfaces.find((one) => one.mac === mac) ?? unlisted,
    );
  });

  const isManual = new ChoiceField(
    t('Network'),
    () => [
      [false, t('DHCP on every interface')],
      [true, t('Set for each interface')],
    ],
    stored.interfaces.length > 0,
  );
  const dns = new TextField(t('DNS servers'), stored.dns.join(' '));

  return {
    fields: () => [isManual, ...(isManual.value ? each.flatMap((one) => one.fields()) : []), dns],
    text: () =>
      formatNetworkSettings({
        interfaces: isManual.value ? each.map((one) => one.value()) : [],
        dns: dns.value.split(/[\s,]+/).filter(Boolean),
      }),
  };
}
