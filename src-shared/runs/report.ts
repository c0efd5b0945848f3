import { CITATION } from '../citation.ts';
import type { Quantities } from '../contract/physics.ts';
import type { RunDetail } from '../contract/run.ts';
import { describeData } from '../data/summary.ts';
import { counted, ifAny, magnitude } from '../display.ts';
import { CoefficientPlots } from '../figures/coefficient-plots.ts';
import { fittedCurvePlots } from '../figures/magnet-plots.ts';
import type { Plot } from '../figures/plot.ts';
import { heldOutPlot, valuePlot } from '../figures/term-plots.ts';
import { spinModelOf } from '../model/file-model.ts';
import { typeset } from '../notation.ts';
import { cautionsOn, testedBy } from './cautions.ts';
import { describeEngine } from './description.ts';
import { errorsText, hamiltonianText } from './hamiltonian-text.ts';
import { mainQuantities } from './main-quantities.ts';
import { conventionOf, isParametric, parameterLine, parametersOf } from './parameters.ts';
import { verdictSentence } from './verdict.ts';

/** What a run's report says, apart from its form. */
export interface Report {
  title: string;
  facts: [name: string, text: string][];
  figures: Plot[];
  /** The table of coefficients with at most so many rows, and a line on those left out. */
  coefficients(most: number): { rows: [term: string, mu: string][]; rest: string | null };
  footer: string[];
}

export function reportOf(run: RunDetail, quantities?: Quantities): Report {
  const { setup, data, result, terms, status } = run;
  const { model } = setup;
  const state = [
    !setup.thermometry && model.kind !== 'file' && `β = ${run.beta}, as given`,
    ...mainQuantities(run, quantities).map(
      ([name, text]) => `${name.toLowerCase()} ${typeset(text)}`,
    ),
  ];
  const family =
    model.kind === 'pauli' &&
    model.family &&
    `${model.family}${model.lattice ? `, ${model.lattice.shape}` : ''}`;
  const facts: [string, (string | null | false | undefined)[], string?][] = [
    [
      'Data',
      [
        data.kind !== 'simulated' && run.source,
        describeData(data),
        setup.readout && 'corrected for readout',
      ],
    ],
    [
      'Model',
      [
        family,
        model.kind === 'file' && `H = ${spinModelOf(model).hamiltonian}`,
        counted(terms.length, model.kind === 'file' ? 'parameter' : 'term') +
          (setup.discover ? ', discovered from these data' : ''),
        ifAny(run.qubits, (own) => counted(own, 'qubit')),
      ],
    ],
    ['Verdict', [verdictSentence(run)]],
    ['State', state],
    [
      'Fit',
      [
        status,
        result?.estimator?.replace('-', ' '),
        `solver: ${run.solver}`,
        result && `engine: ${describeEngine(result.engine.name)}`,
        ifAny(run.residual, (own) => `residual ${typeset(magnitude(own))}`),
      ],
    ],
    ['Cautions', cautionsOn(run).filter((own) => own !== testedBy(run)), ' '],
  ];
  const curves = fittedCurvePlots(run);
  const plots = CoefficientPlots.of(terms, model);
  const values = valuePlot(terms, data.kind === 'simulated' ? 'simulated' : 'measured');

  return {
    title: run.name,
    facts: facts
      .map(([name, parts, between = '; ']): [string, string] => [
        name,
        parts.filter(Boolean).join(between),
      ])
      .filter(([, text]) => text),
    figures: [
      ...(curves.length > 0
        ? curves.slice(0, 2)
        : [setup.thermometry ? values : plots.plot(plots.first)]),
      ...(result?.outside.length
        ? [heldOutPlot(result.outside)]
        : setup.thermometry || isParametric(run)
          ? []
          : [values]),
    ],
    coefficients(most) {
      if (isParametric(run))
        return {
          rows: parametersOf(run).map((parameter) => [parameter.name, parameterLine(parameter)]),
          rest: null,
        };
      const { shown, omitted } = hamiltonianText(terms, most);
      return {
        rows: shown.map(({ name, term, isNegative, size }) => [
          name ? `${name}:  ${term}` : term,
          `${isNegative ? '−' : ''}${size.replace('∞', '∞ (unbounded)')}`,
        ]),
        rest:
          omitted > 0
            ? `These are the largest. The other ${counted(omitted, 'term')} are in the CSV of coefficients.`
            : null,
      };
    },
    footer: [
      `Convention: ${conventionOf(model)}. ${errorsText(run)}`,
      `Run ${run.id} of ${run.createdAt.slice(0, 10)}, by Gibbs Lab ${run.productVersion}.`,
      `Please cite: ${CITATION}`,
    ],
  };
}
