/**
 * A mail's HTML is shown in a sandboxed frame, whose policy lets it load nothing. A policy does not stop the
 * connections that a browser opens ahead of need, for `<link rel="preconnect">`, a frame or a link under the pointer,
 * so whatever could cause one is taken out as well.
 */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:; form-action 'none'";
const HEAD =
  `<meta http-equiv="Content-Security-Policy" content="${POLICY}">` +
  '<style>body{font:14px/1.5 sans-serif;margin:16px;print-color-adjust:exact}a{color:#0645ad;text-decoration:underline}img{max-width:100%}</style>';

const UNWANTED = 'script, link, meta, base, iframe, frame, frameset, object, embed, template, set, animate';
const ADDRESSES = ['href', 'xlink:href', 'src', 'srcset', 'poster', 'background', 'action', 'formaction', 'ping'];

/** A parsed document has no window, so it loads and runs nothing. */
function parse(html: string): Document {
  return new DOMParser().parseFromString(html, 'text/html');
}

/** Tells whether there was anything to take out. */
function strip(mail: Document): boolean {
  const unwanted = mail.querySelectorAll(UNWANTED);
  let changed = unwanted.length > 0;
  for (const element of unwanted) element.remove();
  for (const element of mail.querySelectorAll('*')) {
    for (const name of ADDRESSES) {
      const address = element.getAttribute(name);
      if (address === null || (name === 'src' && /^data:image\//i.test(address))) continue;
      if (name === 'href') element.setAttribute('title', address);
      element.removeAttribute(name);
      changed = true;
    }
  }
  return changed;
}

interface MailDocument {
  /** Absent when the markup does not come to rest. */
  html?: string;
  links: { text: string; href: string }[];
}

export function mailDocument(untrusted: string): MailDocument {
  let mail = parse(untrusted);
  const links = [...mail.querySelectorAll('a[href]')].map((link) => ({
    text: link.textContent.trim(),
    href: link.getAttribute('href') ?? '',
  }));
  strip(mail);
  // Markup can turn into other markup when it is written out and read again, so what counts is the second reading.
  for (let round = 0; round < 3; round++) {
    const html = mail.documentElement.outerHTML;
    mail = parse(`<!doctype html>${html}`);
    if (!strip(mail)) return { html: `<!doctype html>${HEAD}${html}`, links };
  }
  return { links };
}
