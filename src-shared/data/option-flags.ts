// Options of reading, as they are written on the command line.
import type { ReadOptions } from '../contract/reading.ts';

/** In a refusal, this stands between the cause and the advice. */
export const ADVICE_LEAD = '. Tried on this file: ';

export function flagOf(option: string): string {
  if (option === 'columns') return '--column';
  return `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

export function argumentsOf({
  columns = {},
  units = {},
  range = {},
  where,
  ...others
}: ReadOptions): string[] {
  return [
    ...Object.entries(columns).flatMap(([role, name]) => ['--column', `${role}=${name ?? ''}`]),
    ...Object.entries(units).flatMap(([role, unit]) => ['--units', `${role}=${unit}`]),
    ...Object.entries(range).flatMap(([axis, ends]) => ['--range', `${axis}=${ends.join('..')}`]),
    ...Object.entries(others).flatMap(([option, value]) => {
      if (typeof value !== 'boolean') return [flagOf(option), String(value)];
      return value ? [flagOf(option)] : [flagOf(`no-${option}`)];
    }),
    ...(where ? ['--where', `${where.column}=${where.equals}`] : []),
  ];
}

/** Names come from the user's file, so they are quoted wherever a shell could act on them. */
export function flagsText(options: ReadOptions): string {
  const quoted = (text: string): string =>
    /^[\p{L}\w./@,:+=-]*$/u.test(text) ? text : `'${text.replaceAll("'", String.raw`'\''`)}'`;
  return argumentsOf(options)
    .map((argument) =>
      argument.replace(/^(\w+=)?([^]*)$/, (_, key = '', rest) => key + quoted(rest)),
    )
    .join(' ');
}
