import type { VNode } from 'preact';
import { useContext, useMemo } from 'preact/hooks';
import type { MailPreview } from '../../model/report-types.js';
import { Alone } from '../context.js';
import { readableSize } from '../data/words.js';
import { Disclosure } from '../parts/disclosure.js';
import { Icon } from '../parts/icon.js';
import { Tabs } from '../parts/tabs.js';
import { mailDocument } from './mail-document.js';

function Fields({ fields }: { fields: [name: string, value: string][] }): VNode {
  return (
    <dl class="fields">
      {fields
        .filter(([, value]) => value)
        .map(([name, value]) => (
          <div>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  );
}

function Letter({ mail }: { mail: MailPreview }): VNode {
  const { html, links = [] } = useMemo(() => (mail.html ? mailDocument(mail.html) : undefined), [mail]) ?? {};
  const files = mail.attachments.map(
    ({ filename, contentType, size }) => `${filename ?? contentType} (${readableSize(size)})`,
  );
  const tabs = [
    html && { title: 'HTML', content: <iframe sandbox="" srcdoc={html} title={`Mail: ${mail.subject}`} /> },
    (mail.text || !html) && { title: 'Text', content: <pre class="mail-text">{mail.text}</pre> },
    links.length > 0 && {
      title: 'Links',
      content: <Fields fields={links.map(({ text, href }) => [text || 'No text', href])} />,
    },
  ];
  return (
    <div class="letter">
      <Fields
        fields={[
          ['From', mail.from],
          ['To', mail.to.join(', ')],
          ['Cc', mail.cc.join(', ')],
          ['Attached', files.join(', ')],
        ]}
      />
      <Tabs label="Parts of the mail" tabs={tabs.filter((tab) => typeof tab === 'object')} />
    </div>
  );
}

export function Mail({ mail }: { mail: MailPreview }): VNode {
  const summary = (
    <>
      <Icon name="mail" />
      {mail.subject || 'No subject'}
    </>
  );
  return (
    <Disclosure summary={summary} open={useContext(Alone)}>
      <Letter mail={mail} />
    </Disclosure>
  );
}
