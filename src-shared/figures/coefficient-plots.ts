import { maxAbs } from '../algebra/vector.ts';
import type { Model, PauliModel } from '../contract/experiment.ts';
import type { TermResult } from '../contract/result.ts';
import { counted } from '../display.ts';
import { subscript } from '../notation.ts';
import type { Term } from '../physics/pauli.ts';
import { parseLocalTerm, qubitCount } from '../physics/sites.ts';
import { areSignificant, totalError } from '../runs/coefficient-text.ts';
import { MUTED_STYLE } from './palette.ts';
import { CouplingPlots, hasTruth } from './coupling-plots.ts';
import { LARGEST } from './lattice-picture.ts';
import type { Curves, Plot, Series } from './plot.ts';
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
const MAX_RANGES_BY_SITE = 4;

const learnedMu = (term: TermResult): number | null => (term.fixed ? null : measuredMu(term));

interface PlacedTerm {
  j: number;
  x: number;
}

/** A live run brings new coefficients for the same terms, several times a second. */
const parsedBefore = new WeakMap<Model, Map<string, Term>>();
const known = new WeakMap<readonly TermResult[], CoefficientPlots>();

/** The ways to draw a run's coefficients. Each is worked out when it is asked for. */
export class CoefficientPlots {
  readonly couplings: CouplingPlots;
  private readonly terms: readonly TermResult[];
  private readonly model: PauliModel | null;
  private readonly parsed: Term[];
  private readonly nameOf: (j: number) => string;

  private readonly plots = new Map<string, Plot>();
  private kindsOfTerms: Map<string, PlacedTerm[]> | undefined;

  /** The same for every visit to a tab. */
  static of(terms: readonly TermResult[], model: Model): CoefficientPlots {
    const plots = known.get(terms) ?? new CoefficientPlots(terms, model);
    known.set(terms, plots);
    return plots;
  }

  private constructor(terms: readonly TermResult[], model: Model) {
    const pauli = (this.model = model.kind === 'pauli' ? model : null);
    this.terms = terms;
    const before = parsedBefore.get(model) ?? new Map<string, Term>();
    this.parsed = pauli
      ? terms.map(({ term }) => before.get(term) ?? parseLocalTerm(term, pauli.sites))
      : [];
    parsedBefore.set(model, new Map(this.parsed.map((own, j) => [terms[j].term, own])));
    this.couplings = new CouplingPlots(terms, this.parsed, pauli);
    this.nameOf = termNames(terms).shown;
  }

  /** Those that make sense for these terms. */
  get views(): CoefficientView[] {
    const { terms, parsed, model, couplings } = this;
    const isKnown = hasTruth(terms);
    const views: (CoefficientView | false)[] = [
      'terms',
      !!model && qubitCount(model) > 2 && parsed.some(({ length }) => length <= 3) && 'sites',
      ...couplings.views,
      isKnown && 'truth',
      isKnown && terms.some((own) => totalError(own)) && 'pulls',
    ];
    return views.filter((view) => view !== false);
  }

  /** The one that is easiest to read. */
  get first(): CoefficientView {
    const { views, couplings, terms } = this;
    if (terms.length <= MAX_NAMED_TERMS || !views.includes('sites')) return 'terms';
    return couplings.ranges > MAX_RANGES_BY_SITE && views.includes('matrix') ? 'matrix' : 'sites';
  }

  plot(view: CoefficientView, kind = LARGEST): Plot {
    const plot = this.plots.get(view + kind) ?? this.made(view, kind);
    this.plots.set(view + kind, plot);
    return plot;
  }

  private made(view: CoefficientView, kind: string): Plot {
    if (view === 'matrix' || view === 'lattice') return this.couplings[view](kind);
    if (view === 'sites') return this.bySite();
    return view === 'terms' ? this.byTerm() : view === 'truth' ? this.againstTruth() : this.pulls();
  }

  private byTerm(): Curves {
    const { terms } = this;
    const unbounded = terms.filter((own) => own.unbounded).length;
    return termPlot(terms, 'μ', [
      {
        label: `learned μ${unbounded > 0 ? ` (${unbounded} unbounded, not drawn)` : ''}`,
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
    const ring =
      model?.lattice?.shape === 'ring' && !model.sites && model.qubits > 2 ? model.qubits : NaN;
    const placed = parsed.flatMap((term, j) => {
      const strings = term.map(({ factors }) => {
        const own = factors.map(({ letter, qubit }) => ({
          letter,
          site: model?.sites?.[qubit] ?? qubit,
        }));
        // The bond that closes a ring is like the others.
        return own.length === 2 && own[1].site - own[0].site === ring - 1
          ? [own[1], { ...own[0], site: ring }]
          : own;
      });
      const sites = strings[0].map(({ site }) => site);
      const [first, last] = [sites[0], sites[sites.length - 1]];
      if (first === undefined) return [];
      const written = (index: (offset: number) => string): string =>
        strings
          .map((own) => own.map(({ letter, site }) => letter + index(site - first)).join(''))
          .join(' + ');
      const isLocal =
        strings.length <= 3 &&
        strings.every((own) => own.map(({ site }) => site).join() === sites.join());
      const kinds = isLocal
        ? [
            written((offset) => `ᵢ${offset > 0 ? subscript(`+${offset}`) : ''}`),
            written(() => ''),
            counted(sites.length, 'site'),
          ]
        : new Array<string>(3).fill('tied terms');
      // A term stands at the middle of its sites if they are neighbours in number, and else at its first.
      return [{ j, kinds, x: last - first < sites.length ? (first + last) / 2 : first }];
    });
    const level =
      [0, 1].find((own) => new Set(placed.map(({ kinds }) => kinds[own])).size <= MAX_KINDS) ?? 2;
    return Map.groupBy(placed, ({ kinds }) => kinds[level]);
  }

  private bySite(): Curves {
    const isSignificant = areSignificant(this.terms);
    const labelled = this.labelled();
    const kinds = Map.groupBy(this.byKind(), ([, members]) =>
      members.some(({ j }) => isSignificant[j]),
    );
    const series = (kinds.get(true) ?? []).map(([label, members], style) => ({
      label,
      style,
      ...this.dots(members, labelled),
    }));
    const zero = kinds.get(false)?.flatMap(([, members]) => members);
    if (zero)
      series.unshift({
        label: 'consistent with zero',
        style: MUTED_STYLE,
        ...this.dots(zero, labelled),
      });
    return { kind: 'curves', x: { label: 'site i', whole: true }, y: { label: 'μ' }, series };
  }

  private againstTruth(): Curves {
    const members = this.terms.flatMap(({ trueMu, fixed }, j) =>
      trueMu === null || fixed ? [] : [{ j, x: trueMu }],
    );
    const dots = this.dots(members, this.labelled());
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
      termPlot(this.terms, 'Δμ / error', [{ label: 'terms', y, mark: 'dots', style: 0 }]),
      y.length,
    );
  }

  /** The few largest of the terms that differ from zero. */
  private labelled(): Set<number> {
    const isSignificant = areSignificant(this.terms);
    return new Set(
      largest(this.terms.map((term, j) => (isSignificant[j] ? measuredMu(term) : null))),
    );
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
}
