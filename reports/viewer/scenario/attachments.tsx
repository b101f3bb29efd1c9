import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Attachment } from '../../model/report-types.js';
import { readableSize } from '../data/words.js';
import { Disclosure } from '../parts/disclosure.js';
import { Icon } from '../parts/icon.js';
import { Mail } from './mail.js';

/** With `./` before it, no path can be read as another scheme or host. */
function addressOf(path: string): string {
  return `./${path}`;
}

/** What a browser shows without running anything. The rest is offered as a download. */
const HARMLESS = /^(image\/(png|jpeg|gif|webp|avif)|video\/|text\/plain|application\/json)/;

export function isPicture({ contentType, path }: Attachment): boolean {
  return contentType.startsWith('image/') && path !== undefined;
}

function FileLink({ attachment, label = attachment.title }: { attachment: Attachment; label?: string }): VNode {
  const { path, contentType, size, omitted } = attachment;
  const how = HARMLESS.test(contentType) ? { target: '_blank', rel: 'noopener' } : { download: '' };
  return (
    <span class="file">
      <Icon name="file" />
      {path === undefined ? (
        label
      ) : (
        <a href={addressOf(path)} {...how}>
          {label}
        </a>
      )}
      {size !== undefined && <small>{readableSize(size)}</small>}
      {omitted && <small>{omitted}</small>}
    </span>
  );
}

export function Picture({ attachment }: { attachment: Attachment }): VNode {
  const [missing, setMissing] = useState(false);
  const { title, path = '', contentType } = attachment;
  if (missing) return <FileLink attachment={{ ...attachment, omitted: 'The file is not beside this report.' }} />;
  const image = <img src={addressOf(path)} alt={title} onError={() => setMissing(true)} />;
  return (
    <figure class="picture">
      {HARMLESS.test(contentType) ? (
        <a href={addressOf(path)} target="_blank" rel="noopener">
          {image}
        </a>
      ) : (
        image
      )}
      <figcaption aria-hidden="true">{title}</figcaption>
    </figure>
  );
}

/** `fromEnd` starts at the last lines, which in a log are those nearest the failure. */
export function LongText({ text, fromEnd }: { text: string; fromEnd?: boolean }): VNode {
  const box = useRef<HTMLPreElement>(null);
  useEffect(() => {
    if (fromEnd) box.current?.scrollTo(0, box.current.scrollHeight);
  }, [text, fromEnd]);
  return (
    <pre ref={box} class="code long" tabIndex={0}>
      {text}
    </pre>
  );
}

function One({ attachment, showAll }: { attachment: Attachment; showAll: boolean }): VNode {
  const { title, text, mail, path, truncated, contentType, inline = false } = attachment;
  const summary = (
    <>
      <Icon name="file" />
      {title}
    </>
  );
  if (mail) return <Mail mail={mail} />;
  if (isPicture(attachment)) {
    const picture = <Picture attachment={attachment} />;
    return inline || showAll ? picture : <Disclosure summary={summary}>{picture}</Disclosure>;
  }
  if (path !== undefined && contentType.startsWith('video/')) {
    return (
      <Disclosure summary={summary}>
        <video src={addressOf(path)} controls preload="metadata" aria-label={title} />
        <FileLink attachment={attachment} />
      </Disclosure>
    );
  }
  if (text === undefined) return <FileLink attachment={attachment} />;
  return (
    <Disclosure summary={summary} open={inline}>
      <LongText text={truncated ? `${text}…` : text} />
      {(path !== undefined || truncated) && (
        <FileLink attachment={attachment} label={truncated ? 'This is the start of a longer file' : 'Open the file'} />
      )}
    </Disclosure>
  );
}

/** `showAll` shows every picture in place, as for the screenshots of a failure. */
export function Attachments({
  attachments,
  showAll = false,
}: {
  attachments: Attachment[];
  showAll?: boolean;
}): VNode | null {
  if (attachments.length === 0) return null;
  const picturesFirst = attachments.toSorted((a, b) => Number(isPicture(b)) - Number(isPicture(a)));
  return (
    <div class="attachments">
      {picturesFirst.map((attachment) => (
        <One attachment={attachment} showAll={showAll} />
      ))}
    </div>
  );
}
