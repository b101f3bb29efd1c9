/**
 * The template's locale is the same whatever the server was set up with. ICU sorts, because it is in every build,
 * and the C library of Alpine cannot. Extensions and text search ask the C library what a letter is.
 */
import type { Client } from 'pg';
import { isDirect, majorVersionOf } from './connection.js';
import { quoteText } from './quote.js';

const BYTEWISE = /^(C|POSIX)(\.|$)/;
const NO_RIGHT = '42501';

/** `de_DE.UTF-8` becomes `de-DE`. */
function tagOf(locale: string): string {
  return locale.replace(/\..*/, '').replaceAll('_', '-');
}

export function checkLocale(locale: string | undefined): void {
  try {
    if (locale === undefined || BYTEWISE.test(locale) || Intl.DateTimeFormat.supportedLocalesOf(tagOf(locale)).length)
      return;
  } catch {
    // It is not even shaped like a locale.
  }
  throw new TypeError(
    `The locale option of postgres() is a name such as 'de-DE', 'sv_SE.UTF-8' or 'C', but it is "${locale}".`,
  );
}

/** Somebody who set a server up for another language meant it. */
async function hasOwnLanguage(server: Client): Promise<boolean> {
  const { rows } = await server.query<{ locale: string }>(
    `select coalesce(to_jsonb(d) ->> 'datlocale', to_jsonb(d) ->> 'daticulocale', datcollate) as locale
    from pg_database d where datname = 'template0'`,
  );
  return !/^(C|POSIX|PG_UNICODE_FAST|en|English|und)($|[._-])/.test(rows[0]?.locale ?? 'C');
}

async function choices(server: Client, locale: string | undefined): Promise<string[]> {
  if (locale === undefined && (await hasOwnLanguage(server))) return [''];
  if (locale === 'C' || locale === 'POSIX') return [`locale 'C' locale_provider libc`, `locale 'C'`];
  const tag = tagOf(locale ?? 'en-US');
  const native = [`${tag.replaceAll('-', '_')}.UTF-8`, tag].map(quoteText);
  const letters = [`'C.UTF-8'`, `'en_US.UTF-8'`, `'en-US'`];
  if (BYTEWISE.test(tag))
    return letters.flatMap((ctype) =>
      ['locale_provider libc', ''].map((by) => `lc_collate 'C' lc_ctype ${ctype} ${by}`),
    );
  const byIcu = [...native.slice(0, 1), ...letters, `'C'`].map(
    (name) => `locale ${name} locale_provider icu icu_locale ${quoteText(tag)}`,
  );
  const byLibc = native.map((name) => `locale ${name}`);
  return [
    ...((await majorVersionOf(server)) >= 15 ? byIcu : []),
    ...byLibc,
    ...(locale ? [] : [`locale 'C.UTF-8'`, `locale 'C'`]),
  ];
}

/** Tries the names that the locale has on each system, the best first. */
export async function createWithLocale(
  server: Client,
  name: string,
  locale: string | undefined,
  log: (text: string) => void,
): Promise<void> {
  // A name that this system lacks is no error worth a line in the server's log.
  if (await isDirect(server)) await server.query('set log_min_messages = fatal').catch(() => undefined);
  let refusal: unknown;
  for (const choice of await choices(server, locale)) {
    try {
      await server.query(`create database ${name} template template0 ${choice && `encoding 'UTF8' ${choice}`}`);
      if (!locale && /^locale 'C(\.UTF-8)?'$|^locale 'C' /.test(choice)) {
        process.stderr.write(
          `Warning: the Postgres server has no English UTF-8 locale, so its database has ${choice}.\n`,
        );
      }
      return log(`the database has ${choice || "the server's locale"}`);
    } catch (error) {
      refusal = error;
      if ((error as { code?: string }).code !== NO_RIGHT) continue;
      throw new Error(
        `It makes databases of its own, so its user needs the CREATEDB right. The server said: ${(error as Error).message}`,
        { cause: error },
      );
    }
  }
  throw new Error(`It could not make a database with the locale ${locale ?? 'en-US'}.`, { cause: refusal });
}
