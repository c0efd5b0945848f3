import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { dataSchema } from '../../../../src-shared/contract/data.ts';
import { modelSchema } from '../../../../src-shared/contract/experiment.ts';
import type { ReadOptions, ReadRequest } from '../../../../src-shared/contract/reading.ts';
import { readFile, readFiles } from '../../../../src-main/data/readers/read-file.ts';

type Input = string | Uint8Array;

export const bytesOf = (input: Input) =>
  typeof input === 'string' ? new TextEncoder().encode(input) : input;
export const read = (input: Input, options?: ReadOptions) =>
  readFile('lab.dat', bytesOf(input), options);
export const fixture = (name: string) =>
  new Uint8Array(readFileSync(new URL(`../../../fixtures/${name}`, import.meta.url)));

/** A reading that must succeed, with content that the contract accepts. */
export function accepted(input: Input, options?: ReadOptions) {
  const reading = read(input, options);
  if (!reading.ok) throw new Error(reading.problem);
  if ('data' in reading.content) dataSchema.parse(reading.content.data);
  if ('model' in reading.content) modelSchema.parse(reading.content.model);
  return reading;
}

export function problem(input: Input, options?: ReadOptions) {
  const reading = read(input, options);
  if (reading.ok) throw new Error(`read as ${JSON.stringify(reading.content)}`);
  return reading.problem;
}

export const notices = (input: Input, options?: ReadOptions) =>
  accepted(input, options).preview.notices.join('\n');

export function data(input: Input, options?: ReadOptions) {
  const { content } = accepted(input, options);
  expect(content.kind).toBe('data');
  return content.data;
}

export const values = (input: Input, options?: ReadOptions) => data(input, options).values;

export function model(input: Input, options?: ReadOptions) {
  const { content } = accepted(input, options);
  expect(content.kind).toBe('hamiltonian');
  return content.model;
}

/** Counts as `{basis: {bits: count}}`. */
export function counts(input: Input, options?: ReadOptions) {
  return byBasis(data(input, options));
}

function byBasis({ settings }) {
  return Object.fromEntries(
    settings.map((setting) => [
      setting.basis,
      Object.fromEntries(setting.outcomes.map((bits, at) => [bits, setting.counts[at]])),
    ]),
  );
}

/** Reads `{name: content}`, and gives the data with the notices, or else the problem. */
export async function open(
  files: Record<string, Input>,
  options: ReadOptions = {},
  purpose?: ReadRequest['purpose'],
) {
  const reading = await readFiles({
    purpose,
    files: Object.entries(files).map(([name, input]) => ({ name, bytes: bytesOf(input) })),
    options,
  });
  if (!reading.ok)
    return {
      problem: reading.problem,
      said: reading.problem,
      advice: reading.advice,
      preview: reading.preview,
    };
  const { content, preview } = reading;
  if ('data' in content) dataSchema.parse(content.data);
  if ('model' in content) modelSchema.parse(content.model);
  const counts = content.data?.kind === 'counts' ? byBasis(content.data) : undefined;
  return { ...content, counts, preview, said: preview.notices.join('\n') };
}
