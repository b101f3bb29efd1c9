import type { VNode } from 'preact';
import { useContext, useEffect, useRef, useState } from 'preact/hooks';
import { allSteps, readableDuration, shownCells, STATUSES, worstOf } from '../../model/queries.js';
import type { Case, Outline, Scenario } from '../../model/report-types.js';
import { Printing } from '../context.js';
import { durationOf, executionsIn, needsAttention } from '../data/scenarios.js';
import { projects } from '../data/shown-report.js';
import { projectName } from '../data/words.js';
import { Found } from '../parts/found.js';
import { Gradual } from '../parts/gradual.js';
import { Icon } from '../parts/icon.js';
import { SortableTable, type Column } from '../parts/sortable-table.js';
import { StatusIcon, StatusLabel } from '../parts/status.js';
import { Executions } from './executions.js';
import { Steps } from './steps.js';

function CaseView({ of, wanted }: { of: Case; wanted?: boolean }): VNode {
  const heading = useRef<HTMLParagraphElement>(null);
  useEffect(() => {
    if (wanted) heading.current?.focus();
  }, [wanted]);
  const row = of.fields?.map(({ name, text }) => `${name} = ${text}`).join(', ');
  return (
    <div class="case" role="group" aria-label={`Case ${of.number}`}>
      <p ref={heading} class="case-title" tabIndex={-1}>
        <StatusIcon status={of.status} />
        <strong>Case {of.number}</strong>
        <span>{of.name ?? row}</span>
      </p>
      <Executions of={of} />
    </div>
  );
}

/** The status of rows that hold executions: one column, or one for each project side by side. */
function statusColumns(cases: Case[]): Column<Case>[] {
  const column = (title: string, of: (row: Case) => Case['executions']): Column<Case> => ({
    title,
    value: (row) => STATUSES.indexOf(worstOf(of(row))),
    cell: (row) => of(row).length > 0 && <StatusLabel status={worstOf(of(row))} />,
  });
  const used = projects.filter((name) => cases.some((row) => executionsIn(row.executions, name).length));
  if (used.length < 2) return [column('Status', ({ executions }) => executions)];
  return used.map((name) => column(projectName(name), ({ executions }) => executionsIn(executions, name)));
}

function valueColumns(cases: Case[], outline: Outline): Column<Case>[] {
  const text = (title: string, of: (row: Case) => string, numeric?: boolean): Column<Case> => ({
    title,
    numeric,
    value: (row) => (numeric ? Number(of(row)) : of(row)),
    cell: (row) => <Found text={of(row)} />,
  });
  return [
    ...(cases.some(({ name }) => name) ? [text('Description', ({ name = '' }) => name)] : []),
    ...outline.columns.map(({ name, numeric }, index) =>
      text(name, (row) => shownCells(row, outline)[index] ?? '', numeric),
    ),
  ];
}

/** Whether a case has more to tell than its row in the table. */
function hasMore(oneCase: Case): boolean {
  const attempts = oneCase.executions.flatMap((execution) => execution.attempts);
  const holders = [...attempts, ...attempts.flatMap(({ entries }) => allSteps(entries))];
  return oneCase.status !== 'passed' || holders.some(({ attachments }) => attachments);
}

const OPEN_AT_FIRST = 3;

function CaseTable({ cases, outline }: { cases: Case[]; outline: Outline }): VNode {
  const [chosen, setChosen] = useState(new Map<Case['number'], boolean>());
  const printing = useContext(Printing);
  const troubled = cases
    .filter(needsAttention)
    .sort((a, b) => STATUSES.indexOf(a.status) - STATUSES.indexOf(b.status))
    .slice(0, OPEN_AT_FIRST);
  const isOpen = (row: Case): boolean =>
    (printing && hasMore(row)) || (chosen.get(row.number) ?? troubled.includes(row));

  const columns: Column<Case>[] = [
    {
      title: '#',
      value: ({ number = 0 }) => number,
      cell: (row) => (
        <button
          class="case-toggle"
          aria-label={`Steps of case ${row.number}`}
          aria-expanded={isOpen(row)}
          onClick={() => setChosen(new Map(chosen).set(row.number, !isOpen(row)))}
        >
          <Icon name="chevron" />
          {row.number}
        </button>
      ),
    },
    ...valueColumns(cases, outline),
    ...statusColumns(cases),
    {
      title: 'Duration',
      numeric: true,
      value: ({ executions }) => durationOf(executions),
      cell: ({ executions }) => <span class="duration">{readableDuration(durationOf(executions))}</span>,
    },
  ];
  return (
    <>
      <Steps entries={outline.entries} outermost />
      <div class="case-table">
        <SortableTable label="Cases" rows={cases} columns={columns} statusOf={({ status }) => status} />
      </div>
      {cases.filter(isOpen).map((row) => (
        <CaseView key={row.number} of={row} wanted={chosen.get(row.number)} />
      ))}
    </>
  );
}

const SHOWN_AT_FIRST = 10;

export function Cases({ scenario: { cases, outline } }: { scenario: Scenario }): VNode {
  const [only] = cases;
  if (only && only.number === undefined) return <Executions of={only} />;
  if (outline) return <CaseTable cases={cases} outline={outline} />;
  // A failure must not hide behind "Show more".
  const ordered =
    cases.length > SHOWN_AT_FIRST
      ? cases.toSorted((a, b) => Number(needsAttention(b)) - Number(needsAttention(a)))
      : cases;
  return (
    <Gradual items={ordered} first={SHOWN_AT_FIRST}>
      {(shown) => shown.map((oneCase) => <CaseView key={oneCase.number} of={oneCase} />)}
    </Gradual>
  );
}
