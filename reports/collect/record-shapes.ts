/** A record can come from a blob of any age. These checks let the rest of the reporter trust its types. */

export type Shape = (value: unknown) => boolean;

const text: Shape = (value) => typeof value === 'string';
const number: Shape = (value) => Number.isFinite(value);
const oneOf =
  (...values: string[]): Shape =>
  (value) =>
    values.includes(value as string);
const list =
  (item: Shape): Shape =>
  (value) =>
    Array.isArray(value) && value.every(item);

function object(required: Record<string, Shape>, optional: Record<string, Shape> = {}): Shape {
  const needed = Object.keys(required);
  const shapes = new Map(Object.entries({ ...required, ...optional }));
  return (value) => {
    if (typeof value !== 'object' || value === null) return false;
    for (const key in value) if (shapes.get(key)?.((value as Record<string, unknown>)[key]) === false) return false;
    return needed.every((key) => key in value);
  };
}

const location = object({ file: text, line: number });
const phase = oneOf('given', 'when', 'then');
const story = object({ title: text }, { asA: text, iWant: text, soThat: text });
const attachments = list(object({ name: text, title: text, contentType: text }));
const header = oneOf('horizontal', 'vertical', 'both', 'none');
const tags: Shape = list(
  object(
    { id: text, name: text },
    { value: text, description: text, color: text, link: text, parents: (value) => tags(value) },
  ),
);
const step: Shape = object(
  {
    kind: oneOf('step'),
    phase,
    keyword: text,
    words: list(object({ text }, { argument: text, plain: text })),
    status: oneOf('passed', 'failed', 'skipped', 'pending'),
  },
  {
    tables: list(object({ argument: text, header, rows: list(list(text)) })),
    duration: number,
    span: (value) => list(number)(value) && (value as number[]).length === 2,
    location,
    definition: text,
    actor: text,
    comment: text,
    description: text,
    reason: text,
    errors: list(number),
    attachments,
    steps: list((value) => step(value)),
  },
);
const section = object({ kind: oneOf('section'), title: text });
const hook = object({ kind: oneOf('hook'), title: text, errors: list(number) }, { attachments });

export const SECRETS_SHAPE = object({
  secrets: list(object({ length: number, hint: number, salt: text, digest: text }, { whole: number })),
});

export const SCENARIO_SHAPE = object(
  { entries: list((value) => step(value) || section(value) || hook(value)) },
  {
    pending: object({}, { reason: text }),
    knownIssue: text,
    story,
    tags,
    warnings: list(object({ check: text, message: text }, { location })),
    secrets: (secrets) => SECRETS_SHAPE({ secrets }),
  },
);

const knownIssue = object({ link: text, error: object({ source: text, flags: text }) }, { until: text });
export const ABOUT_SHAPE = object({}, { story, description: text, tags, knownIssue });

const cells = list((cell) => cell === null || text(cell));
const rows = list(object({}, { before: cells, after: cells }));
export const EVIDENCE_SHAPE = object(
  {},
  {
    events: list(
      object({ time: number, kind: oneOf('console', 'exception', 'request', 'log', 'mail'), text }, { source: text }),
    ),
    moreEvents: number,
    tables: list(
      object({
        resource: text,
        table: text,
        added: number,
        changed: number,
        deleted: number,
        columns: list(text),
        rows,
      }),
    ),
    note: text,
  },
);

export const NOTICE_SHAPE = object({ text });

export const CASE_SHAPE = object(
  { scenario: text, number, total: number, fields: list(object({ name: text, text }, { label: text })) },
  { name: text },
);

export const VOCABULARY_SHAPE = object({
  steps: list(
    object({ id: text, sentence: text, parameters: list(text), phases: list(phase) }, { location, description: text }),
  ),
});

export const RESOURCES_SHAPE = object(
  {
    starts: list(object({ id: text, name: text, scope: oneOf('run', 'slot', 'worker', 'file'), duration: number })),
  },
  { warmSince: text },
);

export const MAIL_SHAPE = object(
  {
    from: text,
    to: list(text),
    cc: list(text),
    subject: text,
    text,
    attachments: list(object({ contentType: text, size: number }, { filename: text })),
  },
  { html: text },
);
