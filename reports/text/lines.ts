/** The lines of a text, with nothing in them that moves a terminal's cursor. */
export function linesOf(text: string): string[] {
  if (!/[\p{Cc}\u2028\u2029]/u.test(text)) return [text];
  const picture = (control: string): string =>
    control < ' ' ? String.fromCharCode(0x2400 + control.charCodeAt(0)) : '\ufffd';
  return text.split(/\r\n|[\n\r\u2028\u2029]/).map((line) => line.replaceAll('\t', '  ').replace(/\p{Cc}/gu, picture));
}

export function joinedLines(text: string): string {
  return linesOf(text).join(' ');
}
