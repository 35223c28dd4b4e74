import { SETTINGS } from '../../loader/settings.ts';
import { List } from '../list.ts';
import { LANGUAGES } from '../phrases.ts';
import { type Desk, LEAVING_KEYS, type Screen } from '../screen.ts';

export function languageMenu(desk: Desk): Screen {
  const { loader } = desk;
  const choose = (code: string): unknown =>
    loader.status.attempt('Cannot save the language', async () => {
      await loader.configure({ [SETTINGS.language.name]: code });
      desk.close(screen);
    });

  const screen = new List(
    { title: 'Language', keys: [['Enter', 'choose'], ...LEAVING_KEYS] },
    () =>
      LANGUAGES.map(({ code, name }) => ({
        id: code,
        text: name,
        actions: { enter: () => choose(code) },
      })),
    () => loader.settings.get('language'),
  );
  return screen;
}
