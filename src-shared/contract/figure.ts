import { z } from 'zod';

const colour = z.string().regex(/^(#[\da-f]{6}|rgb\(\d+, \d+, \d+\))$/);

const pathSchema = z.strictObject({
  kind: z.literal('path'),
  /** As in SVG. */
  d: z.string(),
  stroke: colour.optional(),
  fill: colour.optional(),
  width: z.number().optional(),
  dash: z.array(z.number().positive()).optional(),
  opacity: z.number().optional(),
});

/** Its height is centred on y. An `upright` one reads from bottom to top. */
const textSchema = z.strictObject({
  kind: z.literal('text'),
  text: z.string(),
  x: z.number(),
  y: z.number(),
  size: z.number().positive(),
  fill: colour,
  anchor: z.enum(['start', 'middle', 'end']),
  upright: z.boolean().optional(),
});

const boxSchema = z.strictObject({
  x: z.number(),
  y: z.number(),
  width: z.number(),
  height: z.number(),
});

/** A page of paths and text, in points from its top left corner. */
export const pageSchema = z.strictObject({
  width: z.number().positive(),
  height: z.number().positive(),
  layers: z.array(
    z.strictObject({
      clip: boxSchema.optional(),
      shapes: z.array(z.discriminatedUnion('kind', [pathSchema, textSchema])),
    }),
  ),
});

export type PathShape = z.infer<typeof pathSchema>;
export type TextShape = z.infer<typeof textSchema>;
export type Box = z.infer<typeof boxSchema>;
export type Page = z.infer<typeof pageSchema>;
