import type { PauliModel } from '../contract/experiment.ts';
import type { TermResult } from '../contract/result.ts';
import { counted } from '../display.ts';
import type { Term } from '../physics/pauli.ts';
import { qubitCount } from '../physics/sites.ts';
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
import { positions, type Heatmap, type LatticePlot } from './plot.ts';
import { largest, measuredMu } from './term-plots.ts';

export type CouplingView = 'matrix' | 'lattice';

const MAX_DRAWN = { sites: 1200, bonds: 3000, matrixSide: 400 };

export function hasTruth(terms: readonly TermResult[]): boolean {
  return terms.some(({ trueMu, fixed }) => trueMu !== null && !fixed);
}

/** A run's fields and pair couplings, each at its sites. */
export class CouplingPlots {
  readonly views: CouplingView[];
  /** How many different distances the bonds span, by the sites' numbers. */
  readonly ranges: number;
  private readonly terms: readonly TermResult[];
  private readonly parsed: readonly Term[];
  private readonly model: PauliModel | null;
  private readonly stretch: Stretch;
  private readonly learned: ReturnType<typeof couplingsOf>;

  constructor(terms: readonly TermResult[], parsed: readonly Term[], model: PauliModel | null) {
    const count = Math.min(model ? qubitCount(model) : 0, MAX_DRAWN.sites);
    this.terms = terms;
    this.parsed = parsed;
    this.model = model;
    this.stretch = { first: 0, count };
    this.learned = this.couplings(measuredMu);
    this.ranges = new Set(bondsOf(this.learned.couplings).map(([i, j]) => j - i)).size;
    const hasMatrix = count > 2 && count <= MAX_DRAWN.matrixSide && this.ranges > 0;
    this.views = hasMatrix
      ? ['matrix', 'lattice']
      : this.learned.couplings.size > 0
        ? ['lattice']
        : [];
  }

  /** The letters that a matrix or a lattice can show by themselves. */
  kinds(view: CouplingView): string[] {
    const all = kindsOf(this.learned.couplings);
    return all.filter(({ length }) => view === 'lattice' || length === 2);
  }

  /** What a matrix or a lattice cannot show. */
  leftOut(view: CouplingView): string | null {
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
    return parts.length > 0 ? `Not drawn: ${parts.join('; ')}.` : null;
  }

  matrix(kind: string): Heatmap {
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

  lattice(kind: string): LatticePlot {
    const {
      model,
      stretch,
      learned: { couplings },
    } = this;
    const qubits = model ? qubitCount(model) : 0;
    const truth = hasTruth(this.terms)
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

  private colourLabel(view: CouplingView, kind: string): string {
    const kinds = this.kinds(view);
    const isAmbiguous = new Set(kinds.map(({ length }) => length)).size < kinds.length;
    return kind === LARGEST && isAmbiguous
      ? 'largest μ'
      : `μ of ${kind === LARGEST ? kinds.join(' and ') : kind}`;
  }

  private couplings(value: (term: TermResult) => number | null): ReturnType<typeof couplingsOf> {
    const valued = this.parsed.flatMap((parsed, j) => {
      const mu = value(this.terms[j]);
      return mu === null ? [] : [{ parsed, mu }];
    });
    return couplingsOf(valued, this.stretch);
  }
}
