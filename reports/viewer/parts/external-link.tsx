import type { ComponentChildren, VNode } from 'preact';

const SAFE_SCHEMES = ['http:', 'https:', 'mailto:'];

/** The address as the browser reads it, if following it can run nothing and open nothing of the reader's. */
export function safeAddress(href = ''): string | undefined {
  if (!URL.canParse(href)) return undefined;
  const url = new URL(href);
  return SAFE_SCHEMES.includes(url.protocol) ? url.href : undefined;
}

/** A link that a user wrote. With an unsafe address it is plain text. */
export function ExternalLink({
  href,
  label,
  children,
}: {
  href?: string;
  label?: string;
  children: ComponentChildren;
}): VNode {
  const address = safeAddress(href);
  if (!address) return <>{children}</>;
  return (
    <a class="external" href={address} aria-label={label} target="_blank" rel="noopener noreferrer">
      {children}
    </a>
  );
}
