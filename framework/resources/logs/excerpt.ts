/** Picks the lines of a log that explain a failure. Many languages print the cause above a long backtrace. */

const LAST_LINES = 20;
const FRAMES_KEPT = 3;
const EARLIER_ERRORS = 5;

const FRAME = new RegExp(
  [
    /^\s*(?:at|from) \S.*[:(]/, // JavaScript, Java, .NET, Ruby
    /:\d+:in [`']/, // Rake
    /^\s*#\d+ /, // PHP, gdb
    /^\s*File ".*", line \d+/, // Python
    /^\s+\d+: /, // Rust
    /^[\w./*()[\]-]+\(.*\)$|\.go:\d+/, // Go
    /^\s+\.\.\. \d+ /, // Java's omitted frames
  ]
    .map(({ source }) => source)
    .join('|'),
);
/** Ruby's first frame also has the message: `app.rb:3:in 'boot': no database (RuntimeError)`. */
const FRAME_WITH_MESSAGE = /:\d+:in [`'][^']*': \S/;
const NAMES_AN_ERROR =
  /(?:Error|Exception)\b|\b(?:ERROR|FATAL|PANIC)\b|\b(?:[Ee]rror|[Ff]atal|panic)(?::| error)|panicked/;
const SOUNDS_WRONG =
  /\b(?:error|fatal|fail(?:ed|ure)|cannot|can't|could not|unable|refused|denied|missing|no such|not found|invalid)\b/i;

const LOGGED_AS_ERROR =
  /\[(?:error|crit|emerg|fatal)\]|level"?[=:] ?"?(?:error|fatal|[56]0\b)|(?:Completed|HTTP\/[\d.]+"|status"?[=:]) ?5\d\d\b/i;

export function isErrorLine(line: string): boolean {
  return !isFrame(line) && (NAMES_AN_ERROR.test(line) || LOGGED_AS_ERROR.test(line));
}

/** What we log ourselves while waiting for readiness. */
export function isOurNote(line: string): boolean {
  return line.startsWith('(waiting for ');
}

export function isFrame(line: string): boolean {
  return FRAME.test(line) && !FRAME_WITH_MESSAGE.test(line) && !/^\S*(?:Error|Exception|panic)\b[:(]/.test(line);
}

interface Line {
  text: string;
  kind: 'said' | 'frame' | 'note';
}

/** An indented line within a backtrace is part of it, as Python's source lines are. */
function classify(texts: string[]): Line[] {
  let inBacktrace = false;
  return texts.map((text) => {
    if (isOurNote(text) || !text.trim()) return { text, kind: 'note' };
    inBacktrace = isFrame(text) || (inBacktrace && /^\s/.test(text) && !NAMES_AN_ERROR.test(text));
    return { text, kind: inBacktrace ? 'frame' : 'said' };
  });
}

function shortenBacktraces(lines: Line[]): Line[] {
  const shown: Line[] = [];
  for (let at = 0; at < lines.length;) {
    let end = at + 1;
    while (lines[at]?.kind === 'frame' && lines[end]?.kind === 'frame') end++;
    const left = end - at - 2 * FRAMES_KEPT;
    const gap: Line = { text: `    ... ${left} more lines of this backtrace`, kind: 'frame' };
    if (left < 2) shown.push(...lines.slice(at, end));
    else shown.push(...lines.slice(at, at + FRAMES_KEPT), gap, ...lines.slice(end - FRAMES_KEPT, end));
    at = end;
  }
  return shown;
}

/** The lines that may name the cause, of the most telling kind that the log has. */
function suspectsIn(lines: Line[]): Line[] {
  const said = lines.filter(({ kind }) => kind === 'said');
  const aboveBacktrace = lines.filter((line, at) => line.kind === 'said' && lines[at + 1]?.kind === 'frame');
  const kinds = [
    said.filter(({ text }) => NAMES_AN_ERROR.test(text) && !/^\s/.test(text)),
    said.filter(({ text }) => NAMES_AN_ERROR.test(text)),
    aboveBacktrace,
    said.filter(({ text }) => SOUNDS_WRONG.test(text)),
  ];
  return kinds.find((kind) => kind.length > 0) ?? [];
}

export interface Excerpt {
  /** The end of the log with its backtraces shortened, after any earlier lines that may name the cause. */
  lines: string[];
  /** The one or two lines that most likely name the cause, or else the last ones. */
  cause: string[];
}

/** @param recent How many of the last lines can name the cause. */
export function excerptOf(log: string[], recent = log.length): Excerpt {
  const classified = classify(log);
  const lines = shortenBacktraces(classified);
  const candidates = shortenBacktraces(classified.slice(log.length - recent));
  const suspects = [...new Map(suspectsIn(candidates).map((line) => [line.text, line])).values()];
  const ending = lines.slice(-LAST_LINES);
  const likeliest = (count: number): Line[] =>
    suspects.length > count ? [...suspects.slice(0, 1), ...suspects.slice(1 - count)] : suspects;
  const earlier = likeliest(EARLIER_ERRORS).filter((line) => !ending.includes(line));
  const said = candidates.filter(({ kind }) => kind === 'said');
  const textsOf = (chosen: Line[]): string[] => chosen.map(({ text }) => text);
  return {
    lines: [...textsOf(earlier), ...(earlier.length ? ['...'] : []), ...textsOf(ending)],
    cause: textsOf(suspects.length ? likeliest(2) : (said.length ? said : candidates).slice(-2)),
  };
}
