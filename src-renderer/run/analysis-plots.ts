import type { SolverName } from '../../src-shared/contract/experiment.ts';
import type { Analysis } from '../../src-shared/contract/result.ts';
import { positions, type Plot, type Series } from '../../src-shared/figures/plot.ts';
import { termNames, termPlot } from '../../src-shared/figures/term-plots.ts';
import { convergencePlot } from '../charts/convergence.ts';
import type { History } from '../state/histories.ts';

/** Below this the loss is rounding, and no longer follows the theory. */
const LEAST_TRUSTED_LOSS = 1e-12;

/** The loss falls by r² a step. The line meets a plain method's own tail, or another's first point. */
export function slopePlot(
  solver: SolverName,
  history: History | undefined,
  { qisRadius, gdRadius }: Analysis,
): Plot {
  const plot = convergencePlot([{ label: solver, history }], 'loss', 'iteration');
  const losses = Array.from(plot.series[0].y, (loss) => loss ?? 0);
  const last = losses.length - 1;
  if (last < 1) return plot;
  const trusted = Math.max(
    0,
    losses.findLastIndex((loss) => loss > LEAST_TRUSTED_LOSS),
  );
  // A loss measured from the run's own best bends down at the end.
  const tail = history?.loss[0] === null ? Math.floor(0.7 * trusted) : trusted;
  const anchor = solver === 'qis' || solver === 'gd' ? tail : 0;
  const [name, radius] =
    solver === 'gd' || solver === 'lbfgs-gd' ? ['GD', gdRadius] : ['QIS', qisRadius];
  const x = [0, last];
  const predicted: Series = {
    label: `predicted for plain ${name}`,
    x,
    y: x.map((k) => losses[anchor] * radius ** (2 * (k - anchor))),
    mark: 'guide',
    style: 1,
  };
  return { ...plot, series: [...plot.series, predicted] };
}

export const MATRIX_PLOTS = {
  spectra: ({ qisSpectrum, gdSpectrum }: Analysis): Plot => ({
    kind: 'curves',
    x: { label: 'index', whole: true },
    y: { label: 'eigenvalue' },
    series: [
      {
        label: 'QIS: I − P⁻¹L',
        x: positions(qisSpectrum.length),
        y: qisSpectrum,
        mark: 'dots',
        style: 0,
      },
      {
        label: 'GD: I − ηL',
        x: positions(gdSpectrum.length),
        y: gdSpectrum,
        mark: 'rings',
        style: 1,
      },
    ],
  }),
  hessian: ({ terms, hessian }: Analysis): Plot => ({
    kind: 'heatmap',
    label: 'L',
    names: termNames(terms),
    values: hessian,
  }),
  probabilities: ({ terms, probabilities, hessian }: Analysis): Plot =>
    termPlot(terms, 'diagonal entry', [
      { label: 'P', y: probabilities, mark: 'dots', style: 0 },
      { label: 'L', y: hessian.map((row, j) => row[j]), mark: 'rings', style: 1 },
    ]),
};
