import type { z } from 'zod';
import { InputError } from './input-error.ts';

/** Parses a value by a schema, or throws an input error that names the first bad field. */
export function parseWith<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
): z.output<Schema> {
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  throw new InputError(path.length > 0 ? `${path.map(String).join('.')}: ${message}` : message);
}
