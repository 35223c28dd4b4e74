import { Network } from 'lucide-preact';
import type { VNode } from 'preact';
import {
  cidrOf,
  IPV4_EXAMPLE,
  IPV6_EXAMPLE,
  parseIpv4,
  parseIpv6,
  wordsOf,
} from '../model/addresses.ts';
import { LiveCollection, patch, useLive } from '../redfish/live.ts';
import { protocols } from '../redfish/machine.ts';
import type { Nic, Protocols } from '../redfish/types.ts';
import { MANAGER } from '../redfish/uris.ts';
import { type Answers, Check, changesTo, Field, Form } from '../widgets/form.tsx';
import { Card, Empty, Facts, Pending } from '../widgets/layout.tsx';
import { Badge } from '../widgets/status.tsx';

const nics = new LiveCollection<Nic>(`${MANAGER}/EthernetInterfaces`);

const SEVERAL = 'Separate several with spaces.';

/** Sends what the answers would change, compared with those that the form began with. */
async function saveChanges(
  uri: string,
  toResource: (answers: Answers) => object,
  before: Answers,
  after: Answers,
): Promise<void> {
  const changes = changesTo(toResource(before), toResource(after));
  if (Object.keys(changes).length > 0) await patch(uri, changes);
}

const tick = (isOn: boolean | undefined): string | undefined => (isOn ? 'on' : undefined);

const linkAnswers = (nic: Nic): Answers => ({
  dhcp4: tick(nic.DHCPv4.DHCPEnabled),
  dhcp6: tick(nic.DHCPv6.OperatingMode !== 'Disabled'),
  ipv4: nic.IPv4StaticAddresses.map(cidrOf).join(' '),
  ipv6: nic.IPv6StaticAddresses.map(cidrOf).join(' '),
  gateway4: nic.IPv4StaticAddresses[0]?.Gateway ?? '',
  gateway6: nic.IPv6StaticDefaultGateways[0]?.Address ?? '',
  dns: nic.StaticNameServers.join(' '),
  mtu: String(nic.MTUSize),
});

const linkResource = (answers: Answers): object => ({
  DHCPv4: { DHCPEnabled: Boolean(answers.dhcp4) },
  DHCPv6: { OperatingMode: answers.dhcp6 ? 'Enabled' : 'Disabled' },
  IPv4StaticAddresses: parseIpv4(answers.ipv4 ?? '', answers.gateway4?.trim() ?? ''),
  IPv6StaticAddresses: parseIpv6(answers.ipv6 ?? ''),
  IPv6StaticDefaultGateways: wordsOf(answers.gateway6 ?? '').map((Address) => ({ Address })),
  StaticNameServers: wordsOf(answers.dns ?? ''),
  MTUSize: Number(answers.mtu),
});

function Interface({ nic }: { nic: Nic }): VNode {
  const now = linkAnswers(nic);
  const isUp = nic.LinkStatus === 'LinkUp';
  const status = <Badge tone={isUp ? 'OK' : 'Warning'}>{isUp ? 'Link up' : 'Link down'}</Badge>;

  return (
    <Card title={nic.Id} aside={status}>
      <Facts
        of={{
          Addresses: [...nic.IPv4Addresses, ...nic.IPv6Addresses].map(cidrOf).join('\n') || 'None',
          Gateway: nic.IPv4Addresses[0]?.Gateway,
          'Name servers': nic.NameServers.join('\n'),
          'MAC address': nic.MACAddress,
          Speed: nic.SpeedMbps && `${nic.SpeedMbps} Mbit/s`,
        }}
      />
      <Form
        key={JSON.stringify(now)}
        needs="Administrator"
        verb={`Apply to ${nic.Id}`}
        ask={{
          title: `Change ${nic.Id}?`,
          consequence:
            'A wrong setting can cut you off from the BMC. If its address changes, open the console at the new one.',
          verb: 'Apply',
        }}
        submit={(answers) => saveChanges(nic['@odata.id'], linkResource, now, answers)}
        done={`The settings of ${nic.Id} are saved.`}
      >
        <div class="pair">
          <Check name="dhcp4" label="DHCP for IPv4" value={Boolean(now.dhcp4)} />
          <Check name="dhcp6" label="DHCP for IPv6" value={Boolean(now.dhcp6)} />
          <Field name="ipv4" label="Static IPv4" value={now.ipv4} hint={`As in ${IPV4_EXAMPLE}`} />
          <Field name="ipv6" label="Static IPv6" value={now.ipv6} hint={`As in ${IPV6_EXAMPLE}`} />
          <Field name="gateway4" label="IPv4 gateway" value={now.gateway4} />
          <Field name="gateway6" label="IPv6 gateway" value={now.gateway6} />
          <Field name="dns" label="Static name servers" value={now.dns} hint={SEVERAL} />
          <Field name="mtu" label="MTU" type="number" value={now.mtu} required />
        </div>
      </Form>
    </Card>
  );
}

const servicesResource = ({ name, ntp = '', ipmi }: Answers): object => ({
  HostName: name?.trim(),
  NTP: { NTPServers: wordsOf(ntp) },
  IPMI: { ProtocolEnabled: Boolean(ipmi) },
});

function Services({ settings: { HostName, NTP, IPMI } }: { settings: Protocols }): VNode {
  const now = { name: HostName, ntp: NTP?.NTPServers.join(' '), ipmi: tick(IPMI?.ProtocolEnabled) };

  return (
    <Card title="Name and services">
      <Form
        key={JSON.stringify(now)}
        needs="Administrator"
        verb="Save"
        submit={(answers) => saveChanges(protocols.uri, servicesResource, now, answers)}
        done="The settings are saved."
      >
        <Field name="name" label="Host name" value={now.name} required />
        {NTP && <Field name="ntp" label="Time servers" value={now.ntp} hint={SEVERAL} />}
        {IPMI && (
          <Check
            name="ipmi"
            label="IPMI over LAN"
            hint={`On UDP port ${IPMI.Port}`}
            value={IPMI.ProtocolEnabled}
          />
        )}
      </Form>
    </Card>
  );
}

export function NetworkPage(): VNode {
  const all = useLive(nics);
  const settings = protocols.data.value;
  if (!all) return <Pending on={nics} />;
  if (all.length === 0) return <Empty icon={Network}>The BMC reports no network interface.</Empty>;

  return (
    <div class="columns ragged">
      <div class="stack">
        {all.map((nic) => (
          <Interface key={nic.Id} nic={nic} />
        ))}
      </div>
      {settings ? <Services settings={settings} /> : <Pending on={protocols} />}
    </div>
  );
}
