import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { app } from 'electron';
import writeFileAtomic from 'write-file-atomic';
import { z } from 'zod';

const memorySchema = z
  .object({
    bounds: z.object({
      x: z.int(),
      y: z.int(),
      width: z.int().positive(),
      height: z.int().positive(),
    }),
    maximized: z.boolean(),
    folder: z.string(),
  })
  .partial();

/** What this machine's desktop remembers. It is a convenience, so a fault in it is no error. */
type Memory = z.infer<typeof memorySchema>;

const file = (): string => join(app.getPath('userData'), 'desktop.json');

export function recall(): Memory {
  try {
    return memorySchema.parse(JSON.parse(readFileSync(file(), 'utf8')));
  } catch {
    return {};
  }
}

export function remember(change: Memory): void {
  try {
    writeFileAtomic.sync(file(), JSON.stringify({ ...recall(), ...change }));
  } catch {
    // The next start opens with the defaults.
  }
}
