// Arrays and tables with a row for each shot.
import { InputError } from '../../../../src-shared/input-error.ts';
import { numberGrid } from '../containers/number-grid.ts';
import type { Mapping, Recogniser } from '../mapping/mapping.ts';
import { PENNYLANE } from '../read-context.ts';
import type { ReadContext } from '../read-context.ts';
import { isSpin } from '../shots/bit-rows.ts';
import { roleParts } from '../mapping/roles.ts';
import { namesCounts } from '../table/header-names.ts';
import { noticeTitles } from '../table/text-table.ts';
import { asArray, firstNumbers, shapeOf } from '../tree/as-array.ts';
import { NdArray } from '../tree/nd-array.ts';
import { nameOf } from '../tree/parts.ts';
import type { Part } from '../tree/parts.ts';
import { TextFile } from '../tree/tree.ts';
import { DIMOD } from './dimod.ts';
import { partsNamed, soleArray, unusedParts } from './find.ts';
import { namedInHeaders, sampleColumns } from './sample-columns.ts';

/** Recipes 0, 1 and 2 are X, Y and Z, and bit 0 is eigenvalue +1. */
export const pennylane: Recogniser = {
  needs: 'bits and recipes, or both in one array of shape (2, shots, qubits)',
  spansFiles: true,
  recognise(root) {
    let [[bits], [basis]]: Part[][] = [partsNamed(root, 'bits'), partsNamed(root, 'recipes')];
    const stack = soleArray(root);
    const shape = shapeOf(stack?.value);
    const notices = unusedParts(root, [bits, basis, stack]);
    if (stack && shape?.length === 3 && shape[0] === 2 && firstNumbers(stack.value).every(isCode)) {
      const array = asArray(stack.value, 'the array');
      [bits, basis] = ['bits', 'recipes'].map((path, k) => ({ path, value: array.at(k) }));
    }
    if (!shapeOf(bits?.value) || !shapeOf(basis?.value)) return undefined;
    const conventions = {
      tool: PENNYLANE,
      encoding: 'bits',
      basisCodes: 'XYZ',
      fixedLayout: shapeOf(bits.value)?.length !== 2,
    } as const;
    return { format: 'Classical shadow, PennyLane', notices, parts: { bits, basis }, conventions };
  },
};

function isCode(value: number): boolean {
  return value === 0 || value === 1 || value === 2;
}

/** Sources disagree on the order of the codes, so this is never taken for granted. */
export const shadowCodes: Recogniser = {
  needs: 'numbers from 0 to 5, with a row for each shot',
  recognise(root, { options }, forced) {
    const part = forced ? soleArray(root) : undefined;
    if (!part) return undefined;
    const codes = asArray(part.value, part.path || 'the table');
    const split = (digit: (code: number) => number): Part => {
      const re = new Int8Array(codes.size).map((_, at) => {
        const code = codes.re(at);
        if (Number.isInteger(code) && code >= 0 && code < 6) return digit(code);
        throw new InputError(
          `row ${Math.floor(at / (codes.shape.at(-1) ?? 1)) + 1} holds ${code}, and codes run from 0 to 5`,
        );
      });
      return {
        path: part.path,
        value: new NdArray({ name: codes.name, shape: codes.shape }, { re }),
      };
    };
    const basisCodes = options.basisCodes ?? 'XYZ';
    const meanings = [...basisCodes].flatMap((letter) => [`${letter}+`, `${letter}−`]).join(', ');
    return {
      format: 'Classical shadow in codes',
      notices: [
        `The codes 0 to 5 are taken as ${meanings}; --basis-codes and --flip-outcomes give other orders.`,
      ],
      parts: { bits: split((code) => code % 2), basis: split((code) => code >> 1) },
      conventions: { encoding: 'bits', basisCodes },
    };
  },
};

/**
 * pandas heads unnamed columns with 0, 1, 2 and so on. Over one or two columns of bits, that row
 * could be a shot too. It is then taken as a header only if it spoils a round number of shots.
 */
function withoutColumnNumbers(array: NdArray, { text }: TextFile, context: ReadContext): NdArray {
  const [rows, width] = array.shape;
  const first = array.at(0).head();
  const rest = array.view({
    shape: [rows - 1, width],
    offset: array.strides[0],
    rowLines: array.rowLines?.subarray(1),
  });
  const below = rest.head();
  const numbersColumns =
    first.every((entry, k) => entry === k + first[0]) && first[0] >= 0 && first[0] <= 1;
  const areSpins = below.every((entry) => isSpin(entry) || Number.isNaN(entry));
  if (rows < 3 || !numbersColumns || !areSpins || (width === 1 && first[0] === 1)) return array;
  const mayBeShot = first.every(isSpin) && !below.includes(-1);
  // pandas parts its columns by commas or tabs, and NumPy, which writes no such header, by spaces.
  const isLikePandas = width === 1 || /^"?0[^\s,;]*[,;\t]/m.test(text.slice(0, 10_000));
  if (mayBeShot && !isLikePandas) return array;
  const isRound = rows > 20 && ((rows - 1) % 10 === 0 || Number.isInteger(Math.log2(rows - 1)));
  const isHeader = context.options.header ?? (!mayBeShot || isRound);
  context.offer('header');
  const [taken, other] = isHeader
    ? ['a header that numbers the columns', '--no-header reads it as a shot']
    : ['a shot', '--header skips it as the header that pandas writes'];
  context.notice(
    `The first row, ${first.join()}, is taken as ${taken}${mayBeShot ? `; ${other}` : ''}.`,
  );
  return isHeader ? rest : array;
}

export const samples: Recogniser = {
  needs: 'an array of outcomes',
  recognise(root, context, forced): Mapping | undefined {
    const part = soleArray(root);
    const rank = shapeOf(part?.value)?.length ?? 0;
    if (!part) return undefined;
    if (
      !forced &&
      (namesCounts(nameOf(part)) ||
        roleParts(root).some(({ role, path }) => role === 'basis' && path !== part.path))
    )
      return undefined;
    const head = firstNumbers(part.value).filter((entry) => !Number.isNaN(entry));
    if (!forced && 2 * head.filter(Number.isInteger).length <= head.length) return undefined;
    if (!forced && rank === 1 && head.every(isSpin)) return undefined;
    const format = context.file.bases ? 'Shots' : 'Classical samples';
    if (rank !== 2) return { format, parts: { bits: part } };
    const grid = part.value instanceof TextFile ? numberGrid(part.value) : undefined;
    noticeTitles(grid?.titles ?? [], context);
    const whole = asArray(part.value, part.path || 'the table');
    const isBare = grid && !grid.headers && (!grid.holdsBitStrings || whole.shape[1] === 1);
    const array = isBare ? withoutColumnNumbers(whole, part.value as TextFile, context) : whole;
    const layout = grid?.holdsBitStrings ? undefined : sampleColumns(array, grid?.headers, context);
    const encoding =
      grid?.holdsBitStrings && array.shape[1] > 1 ? 'bits' : grid?.signed ? 'spins' : undefined;
    const count =
      layout?.count === undefined
        ? undefined
        : { path: 'the counts', value: array.at(layout.count, 1) };
    const labels =
      grid?.headers?.filter((_, column) => layout?.spins.includes(column) ?? true) ?? [];
    const isDimod = grid?.headers?.includes('num_occurrences');
    return {
      format: isDimod ? 'dimod samples' : format,
      parts: { bits: { ...part, value: array }, count },
      conventions: {
        encoding,
        columns: layout?.spins,
        fixedLayout: grid?.holdsBitStrings,
        ...(isDimod ? { tool: DIMOD, sites: labels.map(Number) } : namedInHeaders(labels, context)),
      },
    };
  },
};
