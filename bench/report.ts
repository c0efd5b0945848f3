import { duration, significant } from '../src-shared/display.ts';
import type { BaselineReport } from './baseline.ts';

/** One line a target. `met` is null where it could not be judged. */
export function report(work: string, found: string, target: string, met: boolean | null): void {
  console.log(`| ${work} | ${found} | ${target} | ${met === null ? '' : met ? 'met' : 'MISSED'} |`);
  if (met === false) process.exitCode = 1;
}

export function reportRatio(
  work: string,
  seconds: number,
  theirs: BaselineReport | null,
  target: number,
  remark = '',
): void {
  const ratio = theirs && theirs.seconds / seconds;
  const against = theirs
    ? `${theirs.finished ? '' : 'over '}${duration(theirs.seconds)}`
    : 'no baseline';
  const times = ratio ? `: ${theirs.finished ? '' : 'over '}${significant(ratio, 3)}×` : '';
  report(
    work,
    `${duration(seconds)} against ${against}${times}${remark && ` (${remark})`}`,
    `${target}×`,
    ratio && theirs ? ratio >= target : null,
  );
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export const megabytes = (bytes: number): string => `${Math.round(bytes / 1e6)} MB`;
