/** The words that start a report's sentences, as they are printed. */
type Keywords = Record<'given' | 'when' | 'then' | 'and' | 'with' | 'but', string>;

const LANGUAGES = {
  en: { given: 'Given', when: 'When', then: 'Then', and: 'And', with: 'With', but: 'But' },
  de: { given: 'Angenommen', when: 'Wenn', then: 'Dann', and: 'Und', with: 'Mit', but: 'Aber' },
  es: { given: 'Dado', when: 'Cuando', then: 'Entonces', and: 'Y', with: 'Con', but: 'Pero' },
  fr: { given: 'Étant donné', when: 'Quand', then: 'Alors', and: 'Et', with: 'Avec', but: 'Mais' },
  it: { given: 'Dato', when: 'Quando', then: 'Allora', and: 'E', with: 'Con', but: 'Ma' },
  ja: { given: '前提', when: 'もし', then: 'ならば', and: 'かつ', with: 'さらに', but: 'しかし' },
  nl: { given: 'Gegeven', when: 'Als', then: 'Dan', and: 'En', with: 'Met', but: 'Maar' },
  pt: { given: 'Dado', when: 'Quando', then: 'Então', and: 'E', with: 'Com', but: 'Mas' },
} satisfies Record<string, Keywords>;

/** A language whose keywords are built in. */
export type Language = keyof typeof LANGUAGES;

export function keywordsFor(language: Language = 'en'): Keywords {
  if (Object.hasOwn(LANGUAGES, language)) return { ...LANGUAGES[language] };
  throw new Error(
    `There are no keywords for the language "${language}". Choose from ${Object.keys(LANGUAGES).join(', ')}, ` +
      "or give your own in the option keywords: { given: '...', when: '...', then: '...' }.",
  );
}
