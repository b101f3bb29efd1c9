/** What went on around a failure: in the pages, the services, the mail and the database. */
import type { VNode } from 'preact';
import { sourceOfEvent, tallyOfRows } from '../../formats/ticket.js';
import type { ChangedTable, Entry, Event, Evidence } from '../../model/report-types.js';
import { counted } from '../data/words.js';
import { Disclosure } from '../parts/disclosure.js';
import { Icon } from '../parts/icon.js';
import { Scrollable } from '../parts/page.js';
import { LoneSentence } from './sentence.js';

const TABLES_OPEN_AT_FIRST = 4;

function Timeline({ events, entries }: { events: Event[]; entries: Entry[] }): VNode {
  return (
    <ol class="timeline" aria-label="What went on">
      {events.map((event, index) => {
        const entry = entries[event.step ?? -1];
        const begins = index === 0 || events[index - 1]?.step !== event.step;
        return (
          <>
            {begins && <li class="during">{entry ? <LoneSentence entry={entry} /> : 'Before the first step'}</li>}
            <li class={event.error ? 'event wrong' : 'event'}>
              <span class="duration">{(event.at / 1000).toFixed(2)} s</span>
              <span class="from">
                {event.error && (
                  <span role="img" aria-label="Error">
                    <Icon name="warning" />
                  </span>
                )}
                {sourceOfEvent(event)}
              </span>
              <code>{event.text}</code>
            </li>
          </>
        );
      })}
    </ol>
  );
}

function Value({ of }: { of: string | null | undefined }): VNode {
  return of === null || of === undefined ? <i>null</i> : <>{of}</>;
}

function Rows({ changes, open }: { changes: ChangedTable; open: boolean }): VNode {
  const { resource, table, columns, rows, added, changed, deleted } = changes;
  const more = added + changed + deleted - rows.length;
  return (
    <Disclosure summary={`${table} in ${resource}: ${tallyOfRows(changes)}`} open={open}>
      <Scrollable>
        <table class="data rows">
          <thead>
            <tr>
              <th>Row</th>
              {columns.map((name) => (
                <th>{name}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map(({ before, after }) => (
              <tr>
                <th scope="row">{before && after ? 'changed' : after ? 'added' : 'deleted'}</th>
                {columns.map((_, at) => (
                  <td>
                    {before && after && before[at] !== after[at] ? (
                      <>
                        <del>
                          <Value of={before[at]} />
                        </del>{' '}
                        →{' '}
                        <ins>
                          <Value of={after[at]} />
                        </ins>
                      </>
                    ) : (
                      <Value of={(after ?? before)?.[at]} />
                    )}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </Scrollable>
      {more > 0 && <small>and {counted(more, 'more row')}</small>}
    </Disclosure>
  );
}

export function EvidenceView({ evidence, entries }: { evidence: Evidence; entries: Entry[] }): VNode {
  const { events, moreEvents, tables = [], notes = [] } = evidence;
  return (
    <div class="goings-on">
      {events && <p class="eyebrow">What went on</p>}
      {events && <Timeline events={events} entries={entries} />}
      {moreEvents && <small>and {counted(moreEvents, 'more line')}</small>}
      {tables.length + notes.length > 0 && <p class="eyebrow">Rows that the scenario changed</p>}
      {tables.map((changes, index) => (
        <Rows changes={changes} open={index < TABLES_OPEN_AT_FIRST} />
      ))}
      {notes.map((note) => (
        <small>{note}</small>
      ))}
    </div>
  );
}
