import type { VNode } from 'preact';
import type { DiffLine, Failure } from '../../model/report-types.js';
import { Disclosure } from '../parts/disclosure.js';
import { Gradual } from '../parts/gradual.js';
import { Scrollable } from '../parts/page.js';
import { Place } from '../parts/place.js';

interface Line {
  text: string;
  kind?: DiffLine['kind'] | 'failing';
}

/** The lines of a message, with those of its comparison marked where they stand. Their own signs stay in the text. */
function linesOf({ message, diff = [] }: Pick<Failure, 'message' | 'diff'>): Line[] {
  let next = 0;
  return message
    .trimEnd()
    .split(/\r?\n/)
    .map((text) => {
      const wanted = diff[next];
      if (!wanted || !text.trimEnd().endsWith(wanted.text.trimEnd()) || !SIGNS[wanted.kind].test(text)) return { text };
      next++;
      return { text, kind: wanted.kind };
    });
}

const SIGNS: Record<DiffLine['kind'], RegExp> = {
  expected: /^\s*(-|Expected)/,
  received: /^\s*(\+|Received)/,
  same: /^/,
};

function Lines({ lines, first, class: name }: { lines: Line[]; first?: number; class: string }): VNode {
  return (
    <Gradual items={lines} first={first}>
      {(shown) => (
        <pre class={`lines ${name}`}>
          {shown.map(({ text, kind }) => (
            <span class={kind}>{`${text}\n`}</span>
          ))}
        </pre>
      )}
    </Gradual>
  );
}

/** An error in one line. The first line of a failed `expect` says less than what it compared. */
export function gistOf({ message, diff = [] }: Failure): string {
  const sides = Object.entries({ expected: 'Expected', received: 'Received' }).flatMap(([side, label]) => {
    const lines = diff.filter(({ kind }) => kind === side).slice(0, 3);
    return lines.length > 0 ? `${label}: ${lines.map(({ text }) => text.trim().replace(/,$/, '')).join(', ')}` : [];
  });
  return sides.join(' · ') || message.split('\n', 1).join('');
}

/** The first line of an error, and its comparison or else its next lines. */
export function FailureGist({ failure }: { failure: Pick<Failure, 'message' | 'diff'> }): VNode {
  const [head, ...rest] = linesOf(failure).filter(({ text }) => text.trim());
  const compared = rest.filter(({ kind }) => kind === 'expected' || kind === 'received');
  const lines = compared.length > 0 ? compared : rest;
  const shown = lines.length > 5 ? [...lines.slice(0, 4), { text: '…' }] : lines;
  return (
    <div class="failure gist">
      <p class="headline">{head?.text}</p>
      {shown.length > 0 && <Lines class="message" lines={shown} />}
    </div>
  );
}

function FailureText({ failure }: { failure: Failure }): VNode {
  const { snippet, stack, location, cause } = failure;
  const [head, ...rest] = linesOf(failure);
  const start = rest.findIndex(({ text }) => text.trim());
  const source = snippet
    ?.split(/\r?\n/)
    .map((text): Line => ({ text, kind: /^\s*>/.test(text) ? 'failing' : undefined }));
  return (
    <>
      <p class="headline">{head?.text}</p>
      {start >= 0 && <Lines class="message" lines={rest.slice(start)} />}
      {(location ?? source) && (
        <div class="source">
          {location && (
            <p class="place">
              <Place of={location} />
            </p>
          )}
          {source && (
            <Scrollable>
              <Lines class="snippet" lines={source} />
            </Scrollable>
          )}
        </div>
      )}
      {stack && (
        <Disclosure summary="Stack trace">
          <pre class="code">{stack}</pre>
        </Disclosure>
      )}
      {cause && (
        <div class="cause">
          <p class="eyebrow">Caused by</p>
          <FailureText failure={cause} />
        </div>
      )}
    </>
  );
}

export function Failures({ failures }: { failures: Failure[] }): VNode[] {
  return failures.map((failure) => (
    <div class="failure">
      <FailureText failure={failure} />
    </div>
  ));
}
