import { z } from 'zod';
import type { Axis, Plot } from './plot.ts';

const axisEdits = z
  .object({ label: z.string(), min: z.number(), max: z.number(), log: z.boolean() })
  .partial();

/** What a user has changed in a figure. Legend entries and panels go by their first names. */
export const editsSchema = z
  .object({
    title: z.string(),
    x: axisEdits,
    y: axisEdits,
    colours: z.string(),
    unlabelled: z.boolean(),
    legend: z.array(z.tuple([z.string(), z.string()])),
  })
  .partial();

export type Edits = z.infer<typeof editsSchema>;

/** Edits that were saved with a release name these series as that release did. */
const RELEASED_LABELS: Record<string, string> = { 'expectation values': 'held-out strings' };

export function edited(plot: Plot, { title, x, y, colours, legend, unlabelled }: Edits): Plot {
  const names = new Map(legend);
  const labels = unlabelled && { labelled: [] };
  const renamed = (label: string): string =>
    names.get(label) ?? names.get(RELEASED_LABELS[label]) ?? label;
  const axis = (own: Axis, changes: Edits['x']): Axis => ({
    ...own,
    label: changes?.label ?? own.label,
    ...(!own.names && {
      min: changes?.min ?? own.min,
      max: changes?.max ?? own.max,
      log: changes?.log ?? own.log,
    }),
  });
  if (plot.kind === 'curves') {
    const series = plot.series.map((own) => ({ ...own, label: renamed(own.label), ...labels }));
    return { ...plot, title, series, x: axis(plot.x, x), y: axis(plot.y, y) };
  }
  const label = colours ?? plot.label;
  return plot.kind === 'heatmap'
    ? { ...plot, title, label, axisLabel: x?.label ?? plot.axisLabel, ...labels }
    : {
        ...plot,
        title,
        label,
        panels: plot.panels.map((own) => ({ ...own, title: renamed(own.title) })),
      };
}

export function legendOf(plot: Plot): string[] {
  const labels =
    plot.kind === 'curves'
      ? plot.series.map(({ label, isCompanion }) => (isCompanion ? '' : label))
      : plot.kind === 'lattice'
        ? plot.panels.map(({ title }) => title)
        : [];
  return [...new Set(labels)].filter(Boolean);
}
