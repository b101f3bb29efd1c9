const WORD_BOUNDARY = new RegExp(
  [
    String.raw`(?<=\p{Ll}\p{M}*)(?=[\p{Lu}\d$])`,
    String.raw`(?<=[\p{Lu}\d])(?=\$)`,
    String.raw`(?<=\$\d*)(?=[\p{Lu}\p{Ll}])`,
    // The end of an acronym, unless a plural s follows it: `theURLsAre`, `theAPIsAre`, but `theURLIs`.
    String.raw`(?<=[\p{Lu}\d])(?=\p{Lu}\p{Ll})(?!(?:[^IAU]|(?<=AP|UR|KP)I|(?<=CP|SK)U)s(?!\p{Ll}))`,
  ].join('|'),
  'u',
);
const CAPITALISED = /^(?!I$)\p{Lu}[\p{Ll}\p{M}]*$/u;

/** `a_book_by_Tolkien` is `a book by Tolkien`, and `theSMTPServerIsUp` is `the SMTP server is up`. */
export function wordsOfName(name: string): string {
  if (/[_ ]/.test(name)) return name.replace(/[_ ]+/g, ' ').trim();
  return name
    .split(WORD_BOUNDARY)
    .map((word) => (CAPITALISED.test(word) ? word.toLowerCase() : word))
    .join(' ');
}
