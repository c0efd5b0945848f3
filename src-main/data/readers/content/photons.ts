import { dot } from '../../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../../src-shared/algebra/vector.ts';
import type { FileContent } from '../../../../src-shared/contract/reading.ts';
import { leastSquares } from '../../statistics/least-squares.ts';
import { InputError, quote } from '../../../../src-shared/input-error.ts';
import { formatString, LETTERS } from '../../../../src-shared/physics/pauli.ts';
import { MAX_PHOTONS, MAX_PROJECTORS } from '../../../../src-shared/data/limits.ts';
import { atLine } from '../read-context.ts';
import type { ReadContext } from '../read-context.ts';

export interface Coincidence {
  /** A letter for each photon, or its Stokes vector where the file defines the kets. */
  projector: string | number[][];
  count: number;
  /** Of the count; Poisson's by default. */
  error?: number;
  /** The time or intensity that the count is in proportion to. */
  exposure?: number;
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

export function looksLikeProjector(cell: string): boolean {
  return (
    /^\|?(?:[HVDARL][HVDARL ]*|[hvdarl]{1,4})[>⟩]?$/.test(cell) && !/^(?:val|all|raw)$/i.test(cell)
  );
}

/**
 * Linear inversion. A projector's mean count is Σ_P c_P ⟨P⟩_projector, so least squares gives the
 * c_P, and ⟨P⟩ = c_P / c_I. The counts' noise is carried through both steps.
 */
export function collectPhotons(
  coincidences: Iterable<Coincidence>,
  context: ReadContext,
): FileContent {
  const { design, rows, photons } = buildDesign(coincidences, context);
  const { gains, determined } = leastSquares(design);
  if (!determined[0]) {
    throw new InputError(
      'the projectors do not fix the total rate; add a complete set, such as HH, HV, VH and VV',
    );
  }
  const counts = Float64Array.from(rows, ({ count }) => count);
  const amplitudes = gains.map((gain) => dot(gain, counts));
  const [rate] = amplitudes;
  if (!(rate * design[0][0] > 1e-9 * Math.max(...counts) && rate < Infinity)) {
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
  const deviations = Float64Array.from(
    rows,
    ({ count, error }) => error ?? Math.sqrt(Math.max(count, 1)),
  );
  const sensitivities = strings.map((index) =>
    deviations.map(
      (deviation, row) =>
        ((gains[index][row] - (amplitudes[index] / rate) * gains[0][row]) * deviation) / rate,
    ),
  );
  const covariance = sensitivities.map((a) => sensitivities.map((b) => dot(a, b)));
  const values = strings.map((index, at) => ({
    term: stringAt(index, photons),
    value: amplitudes[index] / rate,
    error: Math.sqrt(covariance[at][at]),
  }));
  const arePoisson = rows[0].error === undefined;
  if (arePoisson && counts.some((count) => !Number.isInteger(count))) {
    context.notice(
      'Some counts are fractional. Poisson errors hold only for numbers of events, not for rates.',
    );
  }
  const exposures = design.every(([exposure]) => exposure === design[0][0])
    ? 'equal exposure for every projector'
    : 'each projector’s own exposure';
  context.notice(
    `Values come from linear inversion, with ${arePoisson ? 'Poisson' : 'the given'} errors and ${exposures}.`,
  );
  return { kind: 'data', data: { kind: 'values', values, covariance } };
}

function buildDesign(
  coincidences: Iterable<Coincidence>,
  context: ReadContext,
): { design: Vector[]; rows: Coincidence[]; photons: number } {
  const design: Vector[] = [];
  const rows: Coincidence[] = [];
  let photons: number | undefined;
  for (const row of coincidences) {
    const { projector, count, error = 0, exposure = 1 } = row;
    atLine(row.line, () => {
      const stokes = typeof projector === 'string' ? stokesOf(projector, context) : projector;
      photons ??= stokes.length;
      if (stokes.length > MAX_PHOTONS)
        throw new InputError(
          `too many photons: ${stokes.length} is past the limit of ${MAX_PHOTONS}`,
        );
      if (stokes.length !== photons) {
        const name = typeof projector === 'string' ? quote(projector) : 'the row';
        throw new InputError(
          `${name} has ${stokes.length} photons, but the first row has ${photons}`,
        );
      }
      if (rows.length === MAX_PROJECTORS)
        throw new InputError(`there are more projectors than the limit of ${MAX_PROJECTORS}`);
      if (error < 0) throw new InputError(`the error ${error} is negative`);
      if (!(exposure > 0)) throw new InputError(`the exposure ${exposure} is not above 0`);
      if (count < 0)
        context.notice(
          'Some counts are negative, as after subtracting accidentals. They are used as they are.',
        );
      const ordered =
        photons > 1 && context.qubitOrder() === 'right' ? stokes.toReversed() : stokes;
      const products = ordered.reduce(
        (all, next) => all.flatMap((a) => next.map((b) => a * b)),
        [exposure],
      );
      design.push(Float64Array.from(products));
      rows.push(row);
    });
  }
  if (photons === undefined) throw new InputError('there are no coincidences');
  return { design, rows, photons };
}

function stokesOf(projector: string, context: ReadContext): number[][] {
  const flipped = context.options.flipCircular ?? false;
  const convention = `H is Z = +1, D is X = +1, and R = (H ${flipped ? '+' : '−'} iV)/√2 is Y = ${flipped ? '+' : '−'}1`;
  context.offer('flipCircular');
  context.preview.outcomeEncoding = convention;
  context.notice(`${convention}. Labs differ on R and L; --flip-circular swaps them.`);
  return readProjector(projector).map((letter) =>
    STOKES[letter].map((value, axis) => (flipped && axis === 2 ? -value : value)),
  );
}

function readProjector(cell: string): string[] {
  const letters = [...cell.toUpperCase().replace(/[ |>⟩]/g, '')];
  const unknown = letters.find((letter) => !(letter in STOKES));
  if (unknown)
    throw new InputError(
      `unknown polarisation ${quote(unknown)} in ${quote(cell)}; use H, V, D, A, R or L`,
    );
  if (letters.length === 0) throw new InputError('the projector is missing');
  return letters;
}

/** The string whose letters are the base-4 digits of `index`, qubit 0 first. */
function stringAt(index: number, photons: number): string {
  const digits = [...index.toString(4).padStart(photons, '0')].map(Number);
  return formatString(
    digits.flatMap((digit, qubit) => (digit > 0 ? [{ letter: LETTERS[digit - 1], qubit }] : [])),
  );
}
