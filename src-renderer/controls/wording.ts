/** The lab's messages are written to follow "gibbs-lab:". A file's name at the start keeps its case. */
export function sentence(message: string): string {
  const capitalised = message.replace(/^[a-z](?=[a-z]* )/, (letter) => letter.toUpperCase());
  return /[.?!]$/.test(capitalised) ? capitalised : `${capitalised}.`;
}

export function dateTime(iso: string): string {
  const date = new Date(iso);
  return new Date(date.getTime() - 60_000 * date.getTimezoneOffset())
    .toISOString()
    .slice(0, 16)
    .replace('T', ' ');
}
