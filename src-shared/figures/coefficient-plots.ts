import { maxAbs } from '../algebra/vector.ts';
import type { Model, PauliModel } from '../contract/experiment.ts';
import type { TermResult } from '../contract/result.ts';
import { counted } from '../display.ts';
import { subscript } from '../notation.ts';
import type { Term } from '../physics/pauli.ts';
import { parseLocalTerm, qubitCount } from '../physics/sites.ts';
import { totalError } from '../runs/coefficient-text.ts';
import {
  bondsOf,
  couplingsOf,
  kindsOf,
  LARGEST,
  latticeHolding,
  pictureOf,
  valuesOf,
  type Stretch,
} from './lattice-picture.ts';
import {
  positions,
  type Curves,
  type Heatmap,
  type LatticePlot,
  type Plot,
  type Series,
} from './plot.ts';
import { largest, measuredMu, termNames, termPlot, withBars, withTwoSigma } from './term-plots.ts';

export const COEFFICIENT_VIEWS = {
  terms: 'By term',
  sites: 'By site',
  matrix: 'Matrix',
  lattice: 'Lattice',
  truth: 'Against true',
  pulls: 'Pulls',
};

export type CoefficientView = keyof typeof COEFFICIENT_VIEWS;

/** Up to this many terms, each has its name on the axis. */
const MAX_NAMED_TERMS = 40;
const MAX_KINDS = 14;
const MAX_DRAWN = { sites: 1200, bonds: 3000, matrixSide: 400 };

const learnedMu = (term: TermResult): number | null => (term.fixed ? null : measuredMu(term));

interface PlacedTerm {
  j: number;
  x: number;
}

const known = new WeakMap<readonly TermResult[], CoefficientPlots>();

/** The ways to draw a run's coefficients. Each is worked out when it is asked for. */
export class CoefficientPlots {
  private readonly terms: readonly TermResult[];
  private readonly model: PauliModel | null;
  private readonly parsed: Term[];
  private readonly stretch: Stretch;
  private readonly learned: ReturnType<typeof couplingsOf>;
  private readonly nameOf: (j: number) => string;

  private readonly plots = new Map<string, Plot>();
  private kindsOfTerms: Map<string, PlacedTerm[]> | undefined;

  /** Thousands of terms are parsed once, and not at every visit to a tab. */
  static of(terms: readonly TermResult[], model: Model): CoefficientPlots {
    const plots = known.get(terms) ?? new CoefficientPlots(terms, model);
    known.set(terms, plots);
    return plots;
  }

  private constructor(terms: readonly TermResult[], model: Model) {
    const pauli = (this.model = model.kind === 'pauli' ? model : null);
    this.terms = terms;
    this.parsed = pauli ? terms.map(({ term }) => parseLocalTerm(term, pauli.sites)) : [];
    this.stretch = { first: 0, count: Math.min(pauli ? qubitCount(pauli) : 0, MAX_DRAWN.sites) };
    this.learned = this.couplings(measuredMu);
    this.nameOf = termNames(terms).shown;
  }

  /** Those that make sense for these terms. */
  get views(): CoefficientView[] {
    const { terms, parsed, learned, stretch } = this;
    const isKnown = terms.some(({ trueMu, fixed }) => trueMu !== null && !fixed);
    const offered = {
      terms: true,
      sites: stretch.count > 2 && parsed.some(({ length }) => length === 1),
      matrix:
        stretch.count > 2 &&
        stretch.count <= MAX_DRAWN.matrixSide &&
        bondsOf(learned.couplings).length > 0,
      lattice: learned.couplings.size > 0,
      truth: isKnown,
      pulls: isKnown && terms.some((own) => totalError(own)),
    };
    return (Object.keys(offered) as CoefficientView[]).filter((view) => offered[view]);
  }

  /** The one that is easiest to read. */
  get first(): CoefficientView {
    const { views, learned, stretch, terms } = this;
    if (terms.length <= MAX_NAMED_TERMS || !views.includes('sites')) return 'terms';
    const bonds = bondsOf(learned.couplings);
    const ranges = new Set(bonds.map(([i, j]) => j - i)).size;
    return ranges > 4 && stretch.count > 8 && views.includes('matrix') ? 'matrix' : 'sites';
  }

  /** The letters that a matrix or a lattice can show by themselves. */
  kinds(view: CoefficientView): string[] {
    const all = view === 'matrix' || view === 'lattice' ? kindsOf(this.learned.couplings) : [];
    return all.filter(({ length }) => view === 'lattice' || length === 2);
  }

  /** What a matrix or a lattice cannot show. */
  leftOut(view: CoefficientView): string | null {
    const {
      model,
      learned: { longer },
      stretch: { count },
    } = this;
    const parts = [
      longer > 0 && counted(longer, 'longer string'),
      model && qubitCount(model) > count && `the sites past the first ${count}`,
      view === 'lattice' &&
        bondsOf(this.learned.couplings).length > MAX_DRAWN.bonds &&
        `all but the ${MAX_DRAWN.bonds} strongest bonds`,
    ].filter(Boolean);
    return (view === 'matrix' || view === 'lattice') && parts.length > 0
      ? `Not drawn: ${parts.join('; ')}.`
      : null;
  }

  plot(view: CoefficientView, kind = LARGEST): Plot {
    const plot = this.plots.get(view + kind) ?? this.made(view, kind);
    this.plots.set(view + kind, plot);
    return plot;
  }

  private made(view: CoefficientView, kind: string): Plot {
    if (view === 'matrix') return this.matrix(kind);
    if (view === 'lattice') return this.lattice(kind);
    if (view === 'sites') return this.bySite();
    return view === 'terms' ? this.byTerm() : view === 'truth' ? this.againstTruth() : this.pulls();
  }

  private byTerm(): Curves {
    const { terms } = this;
    return termPlot(terms, 'μ', [
      {
        label: 'learned μ',
        ...withBars(terms.map(learnedMu), terms.map(totalError)),
        mark: 'dots',
        style: 0,
      },
      { label: 'true μ', y: terms.map(({ trueMu }) => trueMu), mark: 'rings', style: 5 },
      {
        label: 'fixed μ',
        y: terms.map(({ fixed, mu }) => (fixed ? mu : null)),
        mark: 'dots',
        style: 2,
      },
    ]);
  }

  /** By the pattern of their strings; or where those are many, by their letters, or else by their length. */
  byKind(): Map<string, PlacedTerm[]> {
    return (this.kindsOfTerms ??= this.sortedByKind());
  }

  private sortedByKind(): Map<string, PlacedTerm[]> {
    const { parsed, model } = this;
    const placed = parsed.flatMap(([{ factors }, ...others], j) => {
      const sites = factors.map(({ qubit }) => model?.sites?.[qubit] ?? qubit);
      const [first, last] = [sites[0], sites[sites.length - 1]];
      if (first === undefined) return [];
      const pattern = factors
        .map(
          ({ letter }, k) =>
            `${letter}ᵢ${sites[k] > first ? subscript(`+${sites[k] - first}`) : ''}`,
        )
        .join('');
      const letters = factors.map(({ letter }) => letter).join('');
      const kinds =
        others.length > 0
          ? new Array<string>(3).fill('sums')
          : [pattern, letters, counted(sites.length, 'site')];
      // A term stands at the middle of its sites if they are neighbours in number, and else at its first.
      return [{ j, kinds, x: last - first < sites.length ? (first + last) / 2 : first }];
    });
    const level =
      [0, 1].find((own) => new Set(placed.map(({ kinds }) => kinds[own])).size <= MAX_KINDS) ?? 2;
    return Map.groupBy(placed, ({ kinds }) => kinds[level]);
  }

  private bySite(): Curves {
    const labelled = new Set(largest(this.terms.map(measuredMu)));
    const series = [...this.byKind()].map(([label, members], style) => ({
      label,
      style,
      ...this.dots(members, labelled),
    }));
    return { kind: 'curves', x: { label: 'site i', whole: true }, y: { label: 'μ' }, series };
  }

  private againstTruth(): Curves {
    const members = this.terms.flatMap(({ trueMu, fixed }, j) =>
      trueMu === null || fixed ? [] : [{ j, x: trueMu }],
    );
    const dots = this.dots(members, new Set(largest(this.terms.map(learnedMu))));
    const reach = 2 * maxAbs(members.map(({ x }) => x)) + 1;
    const equal: Series = {
      label: 'equal',
      x: [-reach, reach],
      y: [-reach, reach],
      mark: 'guide',
      style: 0,
    };
    return {
      kind: 'curves',
      x: { label: 'true μ' },
      y: { label: 'learned μ' },
      series: [{ label: 'terms', style: 0, ...dots }, equal],
    };
  }

  private pulls(): Curves {
    const y = this.terms.map((term) => {
      const [mu, error] = [learnedMu(term), totalError(term)];
      return mu === null || term.trueMu === null || !error ? null : (mu - term.trueMu) / error;
    });
    return withTwoSigma(
      termPlot(this.terms, '(learned − true) / error', [
        { label: 'terms', y, mark: 'dots', style: 0 },
      ]),
      y.length,
    );
  }

  private matrix(kind: string): Heatmap {
    const {
      terms,
      model,
      stretch: { count },
    } = this;
    const values = positions(count).map(() => new Array<number | null>(count).fill(0));
    const pairs = (own: Map<string, number>): { row: number; column: number; mu: number }[] =>
      [...own].flatMap(([key, mu]) => {
        const [row, column] = key.split(' ').map(Number);
        return column === undefined ? [] : [{ row, column, mu }];
      });
    const known = pairs(valuesOf(this.learned.couplings, kind));
    const unbounded = terms.some((own) => own.unbounded)
      ? pairs(valuesOf(this.couplings((own) => (own.unbounded ? 1 : null)).couplings, kind))
      : [];
    for (const { row, column, mu } of known) values[row][column] = values[column][row] = mu;
    for (const { row, column } of unbounded) values[row][column] = values[column][row] = null;
    const plain = positions(count).map((site) => String(model?.sites?.[site] ?? site));
    const labelled = largest(
      known.map(({ mu }) => mu),
      3,
    ).map((k) => ({ ...known[k], text: `${plain[known[k].row]}–${plain[known[k].column]}` }));
    const label =
      this.colourLabel('matrix', kind) + (unbounded.length > 0 ? '; grey is unbounded' : '');
    return {
      kind: 'heatmap',
      label,
      axisLabel: 'site',
      names: { plain, shown: (k) => plain[k] },
      values,
      labelled,
    };
  }

  private lattice(kind: string): LatticePlot {
    const {
      model,
      stretch,
      learned: { couplings },
    } = this;
    const qubits = model ? qubitCount(model) : 0;
    const truth = this.views.includes('truth')
      ? this.couplings(({ trueMu, mu }) => trueMu ?? mu).couplings
      : null;
    return {
      kind: 'lattice',
      label: this.colourLabel('lattice', kind),
      picture: pictureOf(
        model?.lattice ?? latticeHolding(couplings, qubits),
        qubits,
        stretch,
        couplings,
        MAX_DRAWN.bonds,
      ),
      names: model?.sites,
      panels: truth
        ? [
            { title: 'learned', values: valuesOf(couplings, kind, truth) },
            { title: 'true', values: valuesOf(truth, kind) },
          ]
        : [{ title: '', values: valuesOf(couplings, kind) }],
    };
  }

  private colourLabel(view: CoefficientView, kind: string): string {
    const kinds = this.kinds(view);
    const isAmbiguous = new Set(kinds.map(({ length }) => length)).size < kinds.length;
    return kind === LARGEST && isAmbiguous
      ? 'largest μ'
      : `μ of ${kind === LARGEST ? kinds.join(' and ') : kind}`;
  }

  private dots(
    members: readonly PlacedTerm[],
    labelled: ReadonlySet<number>,
  ): Omit<Series, 'label' | 'style'> {
    const sorted = members.toSorted((a, b) => a.x - b.x);
    const own = sorted.map(({ j }) => this.terms[j]);
    return {
      x: sorted.map(({ x }) => x),
      ...withBars(own.map(measuredMu), own.map(totalError)),
      mark: 'dots',
      nameOf: (k) => this.nameOf(sorted[k].j),
      labelled: sorted.flatMap(({ j }, k) => (labelled.has(j) ? [k] : [])),
    };
  }

  private couplings(value: (term: TermResult) => number | null): ReturnType<typeof couplingsOf> {
    const valued = this.parsed.flatMap((parsed, j) => {
      const mu = value(this.terms[j]);
      return mu === null ? [] : [{ parsed, mu }];
    });
    return couplingsOf(valued, this.stretch);
  }
}
