import { existsSync, mkdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { replaceFile } from '../../framework/support/replace-file.js';
import { HISTORY_VERSION, LETTERS, type History } from '../analysis/history.js';
import { STATUSES } from '../model/queries.js';
import { messageOf, readJson } from './read-json.js';
import { setAside } from './write-folder.js';

const MAX_MEGABYTES = 100;
const STATUS_LETTERS = new RegExp(`^[-${Object.values(LETTERS).join('')}]*$`);

export interface OpenedHistory {
  history: History;
  /** False when the file must stay as it is. */
  writable: boolean;
  notice?: string;
}

function isHistory(value: Partial<History> | null): value is History {
  const isCount = (count: unknown): boolean => typeof count === 'number' && count >= 0;
  return (
    value?.version === HISTORY_VERSION &&
    Array.isArray(value.runs) &&
    value.runs.every(
      (run) =>
        /^\d{4}-\d\d-\d\d/.test(run?.startedAt) &&
        !Number.isNaN(Date.parse(run.startedAt)) &&
        isCount(run.duration) &&
        ['passed', 'failed', 'timed-out', 'interrupted'].includes(run.status) &&
        typeof (run.commit ?? '') === 'string' &&
        STATUSES.every((status) => isCount(run.scenarios?.[status] ?? (status === 'known-issue' && 0))),
    ) &&
    value.scenarios?.constructor === Object &&
    Object.values(value.scenarios).every(
      (track) =>
        typeof track?.statuses === 'string' &&
        STATUS_LETTERS.test(track.statuses) &&
        Array.isArray(track.durations) &&
        track.durations.every(isCount) &&
        Array.isArray(track.failed ?? []),
    )
  );
}

/** A missing file is an empty history. One that cannot be understood is never overwritten. */
export function openHistory(file: string): OpenedHistory {
  const history: History = { version: HISTORY_VERSION, runs: [], scenarios: {} };
  const leave = (why: string): OpenedHistory => ({
    history,
    writable: false,
    notice: `The history file ${basename(file)} ${why}. It is left as it is, and this run is not added to it.`,
  });
  if (!existsSync(file)) return { history, writable: true };
  if (!statSync(file).isFile()) return leave('is a folder: set history.file to the name of a file');

  let damage = 'it does not have the fields of a history';
  try {
    const stored = readJson(file, MAX_MEGABYTES) as Partial<History> | null;
    if (isHistory(stored)) return { history: stored, writable: true };
    const version: unknown = stored?.version;
    if (typeof version === 'number' && version > HISTORY_VERSION) {
      return leave(`has version ${version}, and this playwright-stages reads version ${HISTORY_VERSION}`);
    }
  } catch (error) {
    if (!(error instanceof SyntaxError)) return leave(`could not be read (${messageOf(error)})`);
    damage = messageOf(error);
  }
  try {
    const aside = basename(setAside(file, 'damaged'));
    return {
      history,
      writable: true,
      notice: `The history file ${basename(file)} is damaged (${damage}). It was set aside as ${aside}, and a new history starts.`,
    };
  } catch {
    return leave(`is damaged (${damage})`);
  }
}

export async function saveHistory(file: string, history: History): Promise<void> {
  const unfinished = `${file}.${process.pid}.tmp`;
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(unfinished, JSON.stringify(history));
  await replaceFile(unfinished, file).finally(() => rmSync(unfinished, { force: true }));
}
