import type { VNode } from 'preact';
import type { Entry, Word } from '../../model/report-types.js';
import { report } from '../data/shown-report.js';
import { keywordText } from '../data/words.js';
import { Found } from '../parts/found.js';

function Piece({ word }: { word: Word }): VNode {
  if (typeof word === 'string') return <Found text={word} />;
  const { text, argument, placeholder, differs } = word;
  const role = placeholder ? 'placeholder' : argument === undefined || !text ? undefined : 'argument';
  const piece = (
    <span class={role} title={argument}>
      <Found text={placeholder ? `<${text}>` : text} />
    </span>
  );
  return differs ? (
    <mark class="differs" title="Differs between cases">
      {piece}
    </mark>
  ) : (
    piece
  );
}

export function Words({ words }: { words: Word[] }): VNode[] {
  return words.map((word) => <Piece word={word} />);
}

export function Keyword({ keyword }: { keyword?: string }): VNode {
  const leads = keyword === 'given' || keyword === 'when' || keyword === 'then';
  return (
    <span class={leads ? 'keyword leads' : 'keyword'} lang={report.language}>
      {keyword && `${keywordText(keyword)} `}
    </span>
  );
}

/** A step or hook away from its scenario, where "And" would say nothing: it gets the keyword of its phase. */
export function LoneSentence({ entry }: { entry: Entry }): VNode {
  if (entry.kind !== 'step') return <span class="sentence">{entry.title}</span>;
  return (
    <span class="sentence">
      <Keyword keyword={entry.phase} />
      <Words words={entry.words} />
    </span>
  );
}
