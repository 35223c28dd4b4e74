import { GERMAN } from './languages/de.ts';
import { ENGLISH_HELP, type Phrase, type Translation } from './languages/en.ts';
import { SPANISH } from './languages/es.ts';
import { FRENCH } from './languages/fr.ts';

export type { Phrase };

/** Each `%s` in the phrase takes the next value. */
export type Translate = (phrase: Phrase, ...values: unknown[]) => string;

interface Language {
  code: string;
  name: string;
  phrases: Partial<Translation>;
}

export const LANGUAGES: readonly Language[] = [
  { code: 'en', name: 'English', phrases: ENGLISH_HELP },
  { code: 'de', name: 'Deutsch', phrases: GERMAN },
  { code: 'es', name: 'Español', phrases: SPANISH },
  { code: 'fr', name: 'Français', phrases: FRENCH },
];

export function translate(code: string, phrase: Phrase, values: readonly unknown[]): string {
  const language = LANGUAGES.find((one) => one.code === code);
  let next = 0;
  return (language?.phrases[phrase] ?? phrase).replace(/%s/g, () => String(values[next++]));
}
