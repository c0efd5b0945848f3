// Matrices and lists of real numbers.
import type { FileContent } from '../../../../src-shared/contract/reading.ts';
import { InputError } from '../../../../src-shared/input-error.ts';
import { MAX_DIMENSION, MAX_TERMS } from '../../../../src-shared/physics/limits.ts';
import { firstSites } from '../../../../src-shared/physics/sites.ts';
import { Question } from '../advice/question.ts';
import { hasSymmetry } from '../content/matrices.ts';
import { readOperators } from '../content/operators.ts';
import type { Mapping, Recogniser } from '../mapping/mapping.ts';
import { atLine, QISKIT } from '../read-context.ts';
import type { ReadContext } from '../read-context.ts';
import { fileStem } from '../../../../src-shared/data/file-names.ts';
import { asArray, firstNumbers, isFraction, shapeOf } from '../tree/as-array.ts';
import type { NdArray } from '../tree/nd-array.ts';
import { nameOf, partsOf } from '../tree/parts.ts';
import type { Part } from '../tree/parts.ts';
import { Call, Dict, lineOf, TextFile } from '../tree/tree.ts';
import type { Tree } from '../tree/tree.ts';
import { partsNamed, soleArray, unusedParts } from './find.ts';

/** Of frequencies printed with six digits. */
const ROUNDING = 1e-5;
/** Readout mitigation can carry a measured correlation a little past 1. */
const LARGEST_CORRELATION = 1.2;
const NAMES_A_REAL_PART = /(?:^|[^a-z])re(?:al)?(?![a-z])|Re(?:al)?(?![a-z])/;

function sideOf(value: Tree | undefined): number | undefined {
  const shape = shapeOf(value);
  return shape?.length === 2 && shape[0] === shape[1] ? shape[0] : undefined;
}

function valuesContent(values: { term: string; value: number }[]): FileContent {
  if (values.length > MAX_TERMS)
    throw new InputError(`there are more terms than the limit of ${MAX_TERMS}`);
  return { kind: 'data', data: { kind: 'values', values } };
}

export function pairsOf(sites: number): [number, number][] {
  return firstSites(sites).flatMap((i) =>
    firstSites(sites - i - 1).map((k): [number, number] => [i, i + k + 1]),
  );
}

/** The inputs of the paper's Algorithms 1 and 2. */
export const operators: Recogniser = {
  needs: 'an array F, with values or rho0',
  spansFiles: true,
  recognise(root) {
    const named = (...names: string[]): Part | undefined =>
      partsNamed(root, ...names).find(({ value }) => shapeOf(value)?.length);
    const parts = {
      f: named('f'),
      values: named('values'),
      errors: named('errors'),
      sigma0: named('sigma0'),
      rho0: named('rho0') ?? named('rho', 'densitymatrix'),
    };
    const { f } = parts;
    if (!f || f.path.includes('*') || (shapeOf(f.value)?.length ?? 0) < 2) return undefined;
    const lineOfKey = ({ path }: Part): number | undefined =>
      lineOf(root instanceof Dict ? root.find(path.toLowerCase())?.[0] : root);
    const arrayOf = (part: Part): NdArray =>
      atLine(lineOfKey(part) ?? 0, () => asArray(part.value, nameOf(part), lineOfKey(part)));
    return {
      format: 'Operators and their values',
      notices: unusedParts(root, Object.values(parts)),
      read(context) {
        const arrays = Object.entries(parts).flatMap(([key, part]) =>
          part ? [[key, arrayOf(part)]] : [],
        );
        return readOperators(Object.fromEntries(arrays), context);
      },
    };
  },
};

export const state: Recogniser = {
  needs: 'a square matrix',
  spansFiles: true,
  recognise(root, context, forced): Mapping | undefined {
    if (root instanceof Call && root.name.endsWith('DensityMatrix'))
      return {
        parts: { state: { path: '', value: root.positional[0] ?? null } },
        conventions: { tool: QISKIT },
      };
    const whole = soleArray(root);
    if (!whole) return twoParts(root);
    const side = sideOf(whole.value);
    if (
      whole.value instanceof Dict &&
      (whole.path !== '' || !whole.value.find('term', 'terms', 'labels', 'paulis'))
    )
      return { parts: { state: whole } };
    const shape = shapeOf(whole.value) ?? [];
    // Three axes hold the two parts of one matrix, or else a matrix for each of several states.
    const areMatrices =
      shape.length === 3 && (shape[1] === shape[2] || (shape[0] === shape[1] && shape[2] === 2));
    if (areMatrices && (forced || firstNumbers(whole.value).some(isFraction)))
      return { parts: { state: whole } };
    if (!side || /^(?:samples|bits)$/i.test(nameOf(whole))) return undefined;
    const entries = firstNumbers(whole.value);
    const areWhole = !entries.some(isFraction);
    // A diagonal array of whole numbers is far more often a state, right or wrong, than a few samples.
    if (
      !forced &&
      areWhole &&
      (root instanceof TextFile || entries.some((x, at) => x !== 0 && at % (side + 1) > 0))
    )
      return undefined;
    const isReal = !asArray(whole.value, 'the matrix').storage.im;
    if (
      !forced &&
      isReal &&
      root instanceof TextFile &&
      NAMES_A_REAL_PART.test(fileStem(context.file.name))
    ) {
      throw new Question(
        'this seems to be the real part of a density matrix. Give the file of its imaginary part too, after this one',
        [{ options: { format: 'state' }, assumes: 'the matrix has no imaginary part' }],
      );
    }
    return { parts: { state: whole } };
  },
};

/** A symmetric matrix and an antisymmetric one, and nothing else. */
function twoParts(root: Tree): Mapping | undefined {
  const squares = partsOf(root).filter(({ path, value }) => path !== '' && shapeOf(value)?.length);
  const side = sideOf(squares[0]?.value);
  if (squares.length !== 2 || !side || side > MAX_DIMENSION || sideOf(squares[1].value) !== side)
    return undefined;
  const isSymmetric = ({ value }: Part, sign: 1 | -1): boolean =>
    hasSymmetry(firstNumbers(value, Infinity), sign);
  const [imaginary, state] = isSymmetric(squares[1], -1) ? squares.toReversed() : squares;
  if (!isSymmetric(imaginary, -1) || !isSymmetric(state, 1)) return undefined;
  const notices = [
    `${state.path} is taken as the real part, and ${imaginary.path} as the imaginary one.`,
    ...unusedParts(root, squares),
  ];
  return { notices, parts: { state, imaginary } };
}

/** Entry (i, j) is ⟨Zi Zj⟩. */
export const correlations: Recogniser = {
  needs: 'a symmetric matrix',
  recognise(root, _, forced): Mapping | undefined {
    const part = soleArray(root);
    const side = sideOf(part?.value);
    if (!part || !side || side < 2 || pairCount(side) > MAX_TERMS) return undefined;
    const entries = firstNumbers(part.value, Infinity);
    const hasUnitDiagonal = firstSites(side).every(
      (k) => Math.abs(entries[k * (side + 1)] - 1) < ROUNDING,
    );
    if (!forced && (!hasUnitDiagonal || entries.every(Number.isInteger))) return undefined;
    return {
      format: 'Matrix of correlations',
      read: (context) => readCorrelations(asArray(part.value, part.path || 'the matrix'), context),
    };
  },
};

function pairCount(sites: number): number {
  return (sites * (sites - 1)) / 2;
}

function readCorrelations(array: NdArray, context: ReadContext): FileContent {
  const [side] = array.shape;
  const { bases = 'Z' } = context.options;
  if (!/^[XYZ]$/.test(bases))
    throw new InputError('for a matrix of correlations, --bases is one letter');
  context.offer('bases');
  context.notice(
    `Entry (i, j) is taken as ⟨${bases}i ${bases}j⟩ itself, with no means subtracted. --bases X or Y gives another letter.`,
  );
  const isTriangular = [0, 1].some((k) =>
    pairsOf(side).every((pair) => array.re(pair[k] * side + pair[1 - k]) === 0),
  );
  const values = pairsOf(side).map(([i, j]) => {
    const [above, below] = [array.re(i * side + j), array.re(j * side + i)];
    const [value, mirrored] = isTriangular ? [above + below, above + below] : [above, below];
    if (Math.abs(value) > LARGEST_CORRELATION)
      throw new InputError(`entry [${i}, ${j}] is ${value}, and a correlation lies within ±1`);
    if (Math.abs(value - mirrored) < ROUNDING && array.im(i * side + j) === 0)
      return { term: `${bases}${i} ${bases}${j}`, value };
    throw new InputError(
      `the matrix is not real and symmetric: entry [${i}, ${j}] is ${value}, and [${j}, ${i}] is ${mirrored}`,
    );
  });
  return valuesContent(values);
}

/** The N frequencies of 1, and then those of the pairs i < j, one a line. */
export const ace: Recogniser = {
  needs: 'N(N + 1)/2 frequencies in one column',
  recognise(root, _, forced): Mapping | undefined {
    const part = soleArray(root);
    const [length = 0, ...more] = shapeOf(part?.value)?.filter((size) => size > 1) ?? [];
    const sites = (Math.sqrt(8 * length + 1) - 1) / 2;
    if (!part || more.length > 0 || !Number.isInteger(sites) || sites < 2 || length > MAX_TERMS)
      return undefined;
    const frequencies = asArray(part.value, 'the frequencies').head(Infinity);
    const pairs = pairsOf(sites).map(([i, j], k) => ({ i, j, both: frequencies[sites + k] }));
    const arePossible =
      frequencies.every((p) => p > -ROUNDING && p < 1 + ROUNDING) &&
      pairs.every(({ i, j, both }) => both < Math.min(frequencies[i], frequencies[j]) + ROUNDING);
    if (
      !forced &&
      !(root instanceof TextFile && arePossible && !frequencies.every(Number.isInteger))
    )
      return undefined;
    if (!frequencies.every((p) => p > -ROUNDING && p < 1 + ROUNDING))
      throw new InputError('a frequency is not a number from 0 to 1');
    return {
      format: 'ACE frequencies',
      read(context) {
        const sign = context.options.flipOutcomes ? -1 : 1;
        context.offer('flipOutcomes');
        context.preview.outcomeEncoding = `0/1: Z = ${sign > 0 ? '1 − 2x' : '2x − 1'}`;
        context.notice(`The variables x are 0 or 1, and Z = ${sign > 0 ? '1 − 2x' : '2x − 1'}.`);
        if (!context.options.shotsEach)
          context.notice(
            'The file does not say how many samples there were; --shots-each N gives errors.',
          );
        return valuesContent([
          ...frequencies
            .slice(0, sites)
            .map((p, i) => ({ term: `Z${i}`, value: sign * (1 - 2 * p) })),
          ...pairs.map(({ i, j, both }) => ({
            term: `Z${i} Z${j}`,
            value: 1 - 2 * frequencies[i] - 2 * frequencies[j] + 4 * both,
          })),
        ]);
      },
    };
  },
};
