import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import type { FileContent } from '../../contract/reading.ts';
import { InputError, quote } from '../../input-error.ts';
import { formatString, LETTERS } from '../../physics/pauli.ts';
import { MAX_PHOTONS, MAX_PROJECTORS } from '../limits.ts';
import { atLine } from '../read-context.ts';
import type { ReadContext } from '../read-context.ts';
import { showValues } from './values.ts';

export interface Coincidence {
  projector: string;
  count: number;
  line: number;
}

/** ⟨I⟩, ⟨X⟩, ⟨Y⟩ and ⟨Z⟩ of each polarisation, with H = |0⟩ and R = (H − iV)/√2. */
const STOKES: Record<string, number[]> = {
  H: [1, 0, 0, 1],
  V: [1, 0, 0, -1],
  D: [1, 1, 0, 0],
  A: [1, -1, 0, 0],
  R: [1, 0, -1, 0],
  L: [1, 0, 1, 0],
};
const RANK_TOLERANCE = 1e-9;

export function looksLikeProjector(cell: string): boolean {
  return (
    /^\|?(?:[HVDARL][HVDARL ]*|[hvdarl]{1,4})[>⟩]?$/.test(cell) && !/^(?:val|all|raw)$/i.test(cell)
  );
}

/**
 * Linear inversion. A projector's mean count is Σ_P c_P ⟨P⟩_projector, so least squares gives the
 * c_P, and ⟨P⟩ = c_P / c_I. Poisson noise in the counts is carried through both steps.
 */
export function collectPhotons(
  coincidences: Iterable<Coincidence>,
  context: ReadContext,
): FileContent {
  const flipped = context.options.flipCircular ?? false;
  const convention = `H is Z = +1, D is X = +1, and R = (H ${flipped ? '+' : '−'} iV)/√2 is Y = ${flipped ? '+' : '−'}1`;
  context.offer('flipCircular');
  context.preview.outcomeEncoding = convention;
  context.notice(`${convention}. Labs differ on R and L; --flip-circular swaps them.`);
  const { design, counts, photons } = buildDesign(coincidences, flipped, context);
  const { solution, determined } = leastSquares(design);
  if (!determined[0]) {
    throw new InputError(
      'the projectors do not fix the total rate; add a complete set, such as HH, HV, VH and VV',
    );
  }
  const amplitudes = solution.mmul(Matrix.columnVector(counts)).to1DArray();
  const [rate] = amplitudes;
  if (!(rate > 1e-9 * Math.max(...counts) && rate < Infinity)) {
    throw new InputError('the counts give no positive total rate');
  }
  const strings = [...determined.keys()].filter((index) => index > 0 && determined[index]);
  if (strings.length === 0) throw new InputError('the projectors determine no Pauli string');
  if (strings.length < determined.length - 1) {
    context.notice(
      `The projectors determine ${strings.length} of the ${determined.length - 1} Pauli strings.`,
    );
  }
  // A count of zero still has an uncertainty of about one event.
  const deviations = counts.map((count) => Math.sqrt(Math.max(count, 1)));
  const sensitivity = new Matrix(
    strings.map((index) =>
      deviations.map(
        (deviation, row) =>
          ((solution.get(index, row) - (amplitudes[index] / rate) * solution.get(0, row)) *
            deviation) /
          rate,
      ),
    ),
  );
  const covariance = sensitivity.mmul(sensitivity.transpose()).to2DArray();
  const values = strings.map((index, at) => ({
    term: stringAt(index, photons),
    value: amplitudes[index] / rate,
    error: Math.sqrt(covariance[at][at]),
  }));
  context.notice(
    'Values come from linear inversion, with Poisson errors and equal exposure for every projector.',
  );
  showValues(values, context);
  return { kind: 'data', data: { kind: 'values', values, covariance } };
}

function buildDesign(
  coincidences: Iterable<Coincidence>,
  flipped: boolean,
  context: ReadContext,
): { design: Matrix; counts: number[]; photons: number } {
  const rows: number[][] = [];
  const counts: number[] = [];
  let photons: number | undefined;
  for (const { projector, count, line } of coincidences) {
    atLine(line, () => {
      const letters = readProjector(projector);
      photons ??= letters.length;
      if (letters.length !== photons) {
        throw new InputError(
          `${quote(projector)} has ${letters.length} photons, but the first row has ${photons}`,
        );
      }
      if (rows.length === MAX_PROJECTORS)
        throw new InputError(`there are more projectors than the limit of ${MAX_PROJECTORS}`);
      if (count < 0)
        context.notice(
          'Some counts are negative, as after subtracting accidentals. They are used as they are.',
        );
      if (photons > 1 && context.qubitOrder() === 'right') letters.reverse();
      const stokes = letters.map((letter) =>
        STOKES[letter].map((value, axis) => (flipped && axis === 2 ? -value : value)),
      );
      rows.push(stokes.reduce((product, next) => product.flatMap((a) => next.map((b) => a * b))));
      counts.push(count);
    });
  }
  if (counts.some((count) => !Number.isInteger(count))) {
    context.notice(
      'Some counts are fractional. Poisson errors hold only for numbers of events, not for rates.',
    );
  }
  return { design: new Matrix(rows), counts, photons: photons ?? 0 };
}

function readProjector(cell: string): string[] {
  const letters = [...cell.toUpperCase().replace(/[ |>⟩]/g, '')];
  const unknown = letters.find((letter) => !(letter in STOKES));
  if (unknown)
    throw new InputError(
      `unknown polarisation ${quote(unknown)} in ${quote(cell)}; use H, V, D, A, R or L`,
    );
  if (letters.length === 0) throw new InputError('the projector is missing');
  if (letters.length > MAX_PHOTONS)
    throw new InputError(`too many photons: ${letters.length} is past the limit of ${MAX_PHOTONS}`);
  return letters;
}

/** The pseudo-inverse, and for each unknown whether it lies in the design's row space. */
function leastSquares(design: Matrix): { solution: Matrix; determined: boolean[] } {
  const transposed = design.transpose();
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(
    transposed.mmul(design),
    {
      assumeSymmetric: true,
    },
  );
  const cutoff = RANK_TOLERANCE * Math.max(...realEigenvalues);
  const inverses = realEigenvalues.map((value) => (value > cutoff ? 1 / value : 0));
  const solution = eigenvectorMatrix
    .clone()
    .mulRowVector(inverses)
    .mmul(eigenvectorMatrix.transpose())
    .mmul(transposed);
  const determined = eigenvectorMatrix
    .to2DArray()
    .map((row) => row.every((entry, at) => inverses[at] > 0 || Math.abs(entry) < 1e-7));
  return { solution, determined };
}

/** The string whose letters are the base-4 digits of `index`, qubit 0 first. */
function stringAt(index: number, photons: number): string {
  const digits = [...index.toString(4).padStart(photons, '0')].map(Number);
  return formatString(
    digits.flatMap((digit, qubit) => (digit > 0 ? [{ letter: LETTERS[digit - 1], qubit }] : [])),
  );
}
