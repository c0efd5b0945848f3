import type { ColumnRole } from '../../../../src-shared/contract/reading.ts';

const wordSet = (words: string): Set<string> => new Set(words.split(' '));

/** Whole headers, in lower case and without spaces or punctuation. */
const WHOLE_NAMES: [ColumnRole, Set<string>][] = [
  [
    'term',
    wordSet(
      'term terms pauli paulis paulistring paulistrings pauliword paulilabel pauliterm pauliop ' +
        'paulioperator observable observables obs operator operators op projector projectors ' +
        'projection polarization polarisation',
    ),
  ],
  ['mu', wordSet('mu μ coefficient coefficients coeff coeffs coef coupling weight real re')],
  ['basis', wordSet('basis bases measurementbasis paulibasis')],
  ['bits', wordSet('bits bit bitstring bitstrings outcome outcomes')],
  [
    'count',
    wordSet(
      'count counts coincidences coincidence coinc frequency freq occurrences numoccurrences probability',
    ),
  ],
  ['exposure', wordSet('exposure exposuretime integrationtime duration')],
  ['raw', wordSet('raw')],
];

/** Words that give a header its role, whatever else it says: `raw_std_err` is an error. */
const ERROR_WORDS = wordSet(
  'error errors err errs errorbar std stds stderr stderror stdev stddev sd se sem sigma σ ± ' +
    'uncertainty uncertainties unc deviation',
);
const SHOTS_WORDS = wordSet('shots nshots numshots samples nsamples counts repetitions');
const VALUE_WORDS = wordSet(
  'value values val expectation expectations expectationvalue expval expvals expect ev evs exp ' +
    'mean means average avg estimate',
);
const FILLER_WORDS = wordSet('standard dev of the bar total number num n 1 measured');

/** The columns that dimod writes beside the spins. */
export const NO_SPINS = /^(?:energy|energies|chain_break_fraction|is_feasible|is_satisfied)$/i;

function wordsOf(header: string): string[] {
  const text = header
    .slice(0, 200)
    .normalize('NFKC')
    .replace(/([a-z])([A-Z])/g, '$1 $2');
  return text.toLowerCase().match(/[\p{L}±]+|\d+/gu) ?? [];
}

/** A header in lower case, without spaces, punctuation or a remark in brackets. */
export function plainHeader(header: string): string {
  return wordsOf(header.replace(/(?<=\S) *[([].*/, '')).join('');
}

/** Beside outcomes, these are counts too, though a weight beside a term is its coefficient. */
export function namesCounts(header: string): boolean {
  return (
    roleNamed(header) === 'count' ||
    /^(?:weights?|multiplicit(?:y|ies)|probs?|probabilities|frequencies|freqs)$/.test(
      plainHeader(header),
    )
  );
}

export function roleNamed(header: string): ColumnRole | undefined {
  const plain = plainHeader(header);
  const whole = WHOLE_NAMES.find(([, names]) => names.has(plain));
  if (whole) return whole[0];
  const words = [plain, ...wordsOf(header)];
  if (words.length > 5) return undefined;
  if (words.some((word) => ERROR_WORDS.has(word))) return 'error';
  if (words.some((word) => SHOTS_WORDS.has(word))) return 'shots';
  return words.some((word) => VALUE_WORDS.has(word)) || plain === 'measured' ? 'value' : undefined;
}

/** What sets a column apart from others of its role: "raw" in `raw_expectation` and `raw_std_err`. */
export function qualifierOf(header: string): string {
  const common = [ERROR_WORDS, SHOTS_WORDS, VALUE_WORDS, FILLER_WORDS];
  return wordsOf(header)
    .filter((word) => !common.some((words) => words.has(word)))
    .join(' ');
}
