import { z } from 'zod';
import { SOLVERS } from './experiment.ts';
import type { Setup } from './experiment.ts';

/** What a design holds beside its setup: the solvers to run, and where the targets come from. */
export const planSchema = z.object({
  solvers: z.array(z.enum(SOLVERS)),
  targets: z.discriminatedUnion('kind', [
    z.object({
      kind: z.literal('simulated'),
      shots: z.int().optional(),
      seed: z.int().optional(),
      bases: z.literal('random').optional(),
    }),
    z.object({ kind: z.literal('data-set'), id: z.int() }),
    z.object({ kind: z.literal('run'), id: z.int() }),
  ]),
});

export interface Design {
  name: string;
  savedAt: string;
  setup: Setup;
  plan: z.infer<typeof planSchema>;
}
