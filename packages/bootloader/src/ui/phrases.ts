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

const ENGLISH: Language = { code: 'en', name: 'English', phrases: ENGLISH_HELP };

export const LANGUAGES: readonly Language[] = [
  ENGLISH,
  { code: 'de', name: 'Deutsch', phrases: GERMAN },
  { code: 'es', name: 'Español', phrases: SPANISH },
  { code: 'fr', name: 'Français', phrases: FRENCH },
];

/** Takes a locale such as `de_DE.utf8` too. */
export const languageOf = (locale: string): Language =>
  LANGUAGES.find(({ code }) => locale.toLowerCase().startsWith(code)) ?? ENGLISH;

export function translate(locale: string, phrase: Phrase, values: readonly unknown[]): string {
  let next = 0;
  return (languageOf(locale).phrases[phrase] ?? phrase).replace(/%s/g, () =>
    String(values[next++]),
  );
}
