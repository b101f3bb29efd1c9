/** Markdown becomes elements, never an HTML string, so raw HTML in it stays text. */
import { Lexer, type MarkedToken, type Token, type Tokens } from 'marked';
import { h, type ComponentChildren, type VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { ExternalLink } from './external-link.js';
import { Scrollable } from './page.js';

function withoutEntities(text: string): string {
  return text.replace(
    /&#?\w{1,32};/g,
    (entity) => new DOMParser().parseFromString(`<p>${entity}`, 'text/html').body.textContent,
  );
}

function cells(tag: 'th' | 'td', row: Tokens.TableCell[]): VNode {
  return <tr>{row.map(({ align, tokens }) => h(tag, { style: { textAlign: align } }, all(tokens)))}</tr>;
}

function one(token: MarkedToken): ComponentChildren {
  switch (token.type) {
    case 'space':
    case 'def':
      return null;
    case 'paragraph':
      return <p>{all(token.tokens)}</p>;
    case 'heading':
      return <p class="heading">{all(token.tokens)}</p>;
    case 'blockquote':
    case 'strong':
    case 'em':
    case 'del':
      return h(token.type, null, all(token.tokens));
    case 'br':
    case 'hr':
      return h(token.type, null);
    case 'code':
      return <pre class="code">{token.text}</pre>;
    case 'codespan':
      return <code>{token.text}</code>;
    case 'list': {
      const items = token.items.map((item) => <li>{all(item.tokens)}</li>);
      return token.ordered ? <ol start={Number(token.start)}>{items}</ol> : <ul>{items}</ul>;
    }
    case 'checkbox':
      return token.checked ? '☑ ' : '☐ ';
    case 'table':
      return (
        <Scrollable>
          <table class="data">
            <thead>{cells('th', token.header)}</thead>
            <tbody>{token.rows.map((row) => cells('td', row))}</tbody>
          </table>
        </Scrollable>
      );
    case 'link':
      return <ExternalLink href={withoutEntities(token.href)}>{all(token.tokens)}</ExternalLink>;
    case 'image':
      // The report loads nothing remote, so a picture is a link to it.
      return <ExternalLink href={withoutEntities(token.href)}>{token.text || token.href}</ExternalLink>;
    case 'text':
      return token.tokens ? all(token.tokens) : withoutEntities(token.text);
    case 'escape':
      return token.text;
    case 'html':
      return token.block ? <p>{token.raw}</p> : token.raw;
    default:
      return token.raw;
  }
}

function all(tokens: Token[]): ComponentChildren[] {
  return (tokens as MarkedToken[]).map(one);
}

/** A description is usually a template literal, whose indentation would make it a block of code. */
function dedented(text: string): string {
  const indents = [...text.matchAll(/^[ \t]*(?=\S)/gm)].map(([indent]) => indent.length);
  const common = indents.reduce((least, indent) => Math.min(least, indent), text.length);
  return text.replace(/^[ \t]+/gm, (indent) => indent.slice(common));
}

export function Markdown({ text }: { text: string }): VNode {
  const tokens = useMemo(() => Lexer.lex(dedented(text)), [text]);
  return <div class="markdown">{all(tokens)}</div>;
}
