import { MAPPING_FORMAT, savedMappingSchema } from '../contract/reading.ts';
import type { ReadOptions, SavedMapping } from '../contract/reading.ts';
import { InputError } from '../input-error.ts';
import { parseWith } from '../parse-with.ts';

export function writeMapping(options: ReadOptions): string {
  const saved: SavedMapping = { format: MAPPING_FORMAT, version: 1, options };
  return `${JSON.stringify(saved, null, 2)}\n`;
}

export function readMapping(text: string): ReadOptions {
  if (!text.includes(MAPPING_FORMAT)) throw new InputError('this is not a saved mapping');
  try {
    return parseWith(savedMappingSchema, JSON.parse(text.trim())).options;
  } catch (error) {
    throw error instanceof SyntaxError ? new InputError('the mapping is not valid JSON') : error;
  }
}
