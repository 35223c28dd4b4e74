import type { Source } from '../../loader/catalog.ts';
import { List, type Row } from '../list.ts';
import { Pager } from '../pager.ts';
import type { Phrase } from '../phrases.ts';
import type { About, Desk, Screen, Size } from '../screen.ts';
import type { Key, Line } from '../terminal.ts';
import { configuration } from './configuration.ts';
import { deviceTitle } from './devices.ts';
import { optionEditor, urlForm } from './editor.ts';
import { information } from './information.ts';
import { languageMenu } from './language.ts';
import { pluginMenu } from './plugins.ts';

type Link = readonly [key: string, text: Phrase, follow: (desk: Desk) => unknown];

const statusLog = ({ loader }: Desk): Screen =>
  new Pager('Status log', () => loader.status.lines, true);

function shell(desk: Desk): Promise<unknown> {
  const notice = desk.t('Type "exit" to return to the menu.');
  return desk.loader.status.attempt('Cannot start a shell', () => desk.run(['sh'], notice));
}

const LINKS: readonly Link[] = [
  ['i', 'System information', (desk) => desk.open(information(desk))],
  ['c', 'System configuration', (desk) => desk.open(configuration(desk))],
  ['g', 'Status log', (desk) => desk.open(statusLog(desk))],
  ['l', 'Language', (desk) => desk.open(languageMenu(desk))],
  ['r', 'Rescan devices', ({ loader }) => loader.rescan()],
  ['u', 'Retrieve config from URL', (desk) => desk.open(urlForm(desk))],
  ['p', 'Plugins', (desk) => desk.open(pluginMenu(desk))],
  ['x', 'Exit to shell', shell],
];

const ABOUT: About = {
  title: 'Boot options',
  help: 'help: menu',
  keys: [
    ['Enter', 'boot'],
    ['e', 'edit'],
    ['n', 'new'],
    ['x', 'shell'],
    ['h', 'help'],
    ...LINKS.filter(([key]) => key !== 'x').map(([key, text]) => [key, text] as const),
  ],
};

const optionId = ({ name }: Source, index: number): string => `${name}/${index}`;

export class MainMenu implements Screen {
  readonly about = ABOUT;
  readonly #list = new List(
    ABOUT,
    () => this.#rows(),
    () => this.#suggestedId(),
  );

  constructor(private readonly desk: Desk) {}

  lines(size: Size): Line[] {
    return this.#list.lines(size);
  }

  press(key: Key): boolean {
    const { desk } = this;
    const follow = LINKS.find(([shortcut]) => shortcut === key.name)?.[2];
    if (follow) follow(desk);
    else if (key.name === 'n') desk.open(optionEditor(desk, undefined));
    else return this.#list.press(key);
    return true;
  }

  /** What autoboot would take, so that Enter only cuts the countdown short. */
  #suggestedId(): string | undefined {
    const { loader } = this.desk;
    const best = loader.bestDefault?.option;
    const source = best && loader.catalog.sources.find(({ options }) => options.includes(best));
    return source && optionId(source, source.options.indexOf(best));
  }

  #rows(): Row[] {
    const { desk } = this;
    const { loader, t } = desk;
    const found = loader.catalog.sources.flatMap((source) => this.#rowsOf(source));
    const nothing = loader.isInSafeMode
      ? 'Safe mode: devices are not set up'
      : 'No boot options found yet';
    const pluginCount = loader.catalog.sources.flatMap(({ plugins }) => plugins).length;

    const links = LINKS.map(([key, text, follow]) => ({
      id: key,
      text: `${key}  ${t(text)}${text === 'Plugins' ? ` (${pluginCount})` : ''}`,
      actions: { enter: () => follow(desk) },
    }));
    return [...(found.length > 0 ? found : [{ text: t(nothing) }]), { text: '' }, ...links];
  }

  #rowsOf(source: Source): Row[] {
    const { desk } = this;
    const { name, device, options } = source;
    const rows = options.map((option, index) => ({
      id: optionId(source, index),
      text: [
        option.name,
        option.description && `- ${option.description}`,
        option.isDefault && '(*)',
      ]
        .filter(Boolean)
        .join(' '),
      actions: {
        enter: () => desk.loader.boot({ device, option }),
        e: () => desk.open(optionEditor(desk, { device, option })),
      },
    }));
    const heading = device?.name === name ? deviceTitle(desk.t, device) : name;
    return rows.length > 0 ? [{ text: `[${heading}]` }, ...rows] : [];
  }
}
