import type { InstalledPlugin } from '../../plugins/plugins.ts';
import { List, type Row } from '../list.ts';
import { type Desk, LEAVING_KEYS, type Screen } from '../screen.ts';
import { pad } from '../text.ts';

const NAME_COLUMNS = 56;
const LABEL_COLUMNS = 12;

/** Runs a command, and keeps what it printed on the screen until Enter is pressed. */
const THEN_WAIT = 'prompt=$1; shift; "$@"; code=$?; echo; echo "$prompt"; read -r _; exit $code';

function details(desk: Desk, plugin: InstalledPlugin): Screen {
  const { loader, t } = desk;
  const run = (executable: string): unknown =>
    loader.status.attempt(`Cannot run ${executable}`, async () => {
      const waiting = ['sh', '-c', THEN_WAIT, 'sh', t('Press Enter to return to the menu.')];
      const code = await desk.run(
        [...waiting, ...loader.plugins.commandLine(plugin, executable)],
        '',
      );
      loader.status.say(`${executable} ended with ${code ?? 'a signal'}`);
    });

  const facts = [
    ['Name', plugin.name],
    ['Vendor', plugin.vendor],
    ['Version', plugin.version],
    ['Date', plugin.date],
    ['Source', plugin.origin.location],
  ] as const;
  return new List({ title: 'Plugin', keys: [['Enter', 'run'], ...LEAVING_KEYS] }, () => [
    ...facts.map(([label, value]) => ({ text: pad(t(label), LABEL_COLUMNS) + value })),
    { text: '' },
    ...plugin.executables.map((path) => ({
      id: path,
      text: path,
      actions: { enter: () => run(path) },
    })),
  ]);
}

function rows(desk: Desk): Row[] {
  const { loader, t } = desk;
  const { installed } = loader.plugins;
  const installedRow = (id: string, plugin: InstalledPlugin): Row => {
    const show = (): void => desk.open(details(desk, plugin));
    return {
      id,
      text: `${pad(plugin.name, NAME_COLUMNS)} ${t('installed')}`,
      actions: { enter: show, e: show },
    };
  };

  const listed = new Set<InstalledPlugin>();
  const offered = loader.catalog.sources.flatMap(({ name, device, plugins }) =>
    plugins.map((offer): Row => {
      const id = `${name}/${offer.location}`;
      const plugin = installed.find(
        ({ origin }) => origin.location === offer.location && origin.device === device?.name,
      );
      if (plugin) {
        listed.add(plugin);
        return installedRow(id, plugin);
      }

      const enter = (): unknown =>
        loader.status.attempt(`Cannot install ${offer.name}`, () =>
          loader.installPlugin(offer, device),
        );
      const text = `${pad(`[${name}] ${offer.name}`, NAME_COLUMNS)} ${t('not installed')}`;
      return { id, text, actions: { enter } };
    }),
  );

  const others = installed
    .filter((one) => !listed.has(one))
    .map((one) => installedRow(one.id, one));
  return offered.length + others.length > 0
    ? [...offered, ...others]
    : [{ text: t('No plugins found') }];
}

export function pluginMenu(desk: Desk): Screen {
  const keys = [['Enter', 'install'], ['e', 'details'], ...LEAVING_KEYS] as const;
  return new List({ title: 'Plugins', help: 'help: plugins', keys }, () => rows(desk));
}
