import type { Curves, Series } from '../../src-shared/figures/plot.ts';
import type { History } from '../state/histories.ts';

export const QUANTITIES = { loss: 'Loss', residual: 'Residual' };
export const ABSCISSAS = { iteration: 'iteration', evaluations: 'evaluation', seconds: 'time (s)' };

export interface Trace {
  label: string;
  history: History | undefined;
}

/** Where the true minimum is unknown, the loss is measured from the run's best objective. */
function lossesOf({ loss, objective }: History): number[] {
  const best = objective.reduce((least, own) => Math.min(least, own), Infinity);
  return loss.map((own, k) => own ?? objective[k] - best);
}

export function convergencePlot(
  traces: readonly Trace[],
  quantity: keyof typeof QUANTITIES,
  abscissa: keyof typeof ABSCISSAS,
  logAbscissa = false,
): Curves {
  const series = traces.map(({ label, history }, style): Series => {
    const y = history && (quantity === 'loss' ? lossesOf(history) : history.residual);
    return { label, x: history?.[abscissa] ?? [], y: y ?? [], mark: 'line', style };
  });
  return {
    kind: 'curves',
    x: { label: ABSCISSAS[abscissa], whole: abscissa !== 'seconds', log: logAbscissa },
    y: { label: quantity, log: true },
    series,
  };
}
