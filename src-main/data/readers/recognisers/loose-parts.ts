// Files of no known tool, whose parts say by their names and shapes what they are.
import type { ColumnRole } from '../../../../src-shared/contract/reading.ts';
import { listed } from '../../../../src-shared/input-error.ts';
import { Question, suggestRole } from '../advice/question.ts';
import type { PartsMapping, Recogniser } from '../mapping/mapping.ts';
import { isKeyedByBasis, isNamedFor, roleParts } from '../mapping/roles.ts';
import type { RolePart } from '../mapping/roles.ts';
import type { ReadContext } from '../read-context.ts';
import { ALL_IN_Z } from '../shots/bases.ts';
import { basisTexts } from '../shots/basis-arrays.ts';
import { firstNumbers, shapeOf } from '../tree/as-array.ts';
import { sizeOf } from '../tree/nd-array.ts';
import type { Part } from '../tree/parts.ts';
import { isWithin, nameOf, partsOf } from '../tree/parts.ts';
import type { Tree } from '../tree/tree.ts';
import { partsNamed, unusedParts } from './find.ts';
import { labelledMapping } from './labelled.ts';

/** Between several parts, the first of these names that one of them has decides. */
const USUAL_NAMES = [
  /^(?:bits|samples|rho0?|density_matrix)$/i,
  /^(?:counts?|memory|data|results|measurements)$/i,
  /(?:)/,
];
const NAMES_ANGLES = /^(?:theta|phi|angle|euler)/i;

type Parts = PartsMapping['parts'];

export const counts: Recogniser = {
  needs: 'counts by outcome, or one array of outcomes',
  spansFiles: true,
  recognise(root, context, forced) {
    const labelled = forced ? labelledMapping(root, context) : undefined;
    if (labelled && 'parts' in labelled) return labelled;
    const parts = roleParts(root);
    const hasBases = parts.some(({ role }) => role === 'basis');
    const isMain = ({ role, value }: RolePart): boolean =>
      role === 'bits' ||
      role === 'state' ||
      role === 'term' ||
      (role === 'count' && (shapeOf(value)?.filter((length) => length > 1).length ?? 2) > 1);
    const repeatsCounts = ({ path }: Part): boolean =>
      /memory$/.test(path) &&
      parts.some((other) => other.path === path.replace(/memory$/, 'counts'));
    const candidates = parts.filter((part) => isMain(part) && !repeatsCounts(part));
    // Where numbers stand among other things, a name or bases beside them must vouch for them.
    const sure = candidates.filter(
      (part) => !shapeOf(part.value) || isNamedFor(part) || (hasBases && candidates.length === 1),
    );
    const named = (name: RegExp): RolePart[] =>
      sure.filter((part) => part.role !== 'term' && name.test(nameOf(part)));
    const [main, ...others] = USUAL_NAMES.map(named).find(({ length }) => length > 0) ?? sure;
    if (!main || others.length > 0) return undefined;
    const mapping = withCompanions(root, { [main.role]: main }, context);
    return main.role === 'term' && !mapping.parts.value && !mapping.parts.mu ? undefined : mapping;
  },
};

/** Adds what goes with the given parts: bases and counts for outcomes, values and errors for terms. */
export function withCompanions(root: Tree, given: Parts, { options }: ReadContext): PartsMapping {
  const parts = { ...given };
  const free = roleParts(root).filter(
    (part) => !Object.values(given).some((own) => isWithin(own, part) || isWithin(part, own)),
  );
  function add(
    role: ColumnRole,
    candidates: Part[] = free.filter((part) => part.role === role),
  ): void {
    if (parts[role] || options.columns?.[role] === null || candidates.length === 0) return;
    // Qiskit's result names each circuit twice.
    const textsOf = ({ value }: Part): string =>
      basisTexts(value)
        .map(({ text }) => text)
        .join();
    const areCopies = (): boolean =>
      role === 'basis' &&
      !shapeOf(candidates[0].value) &&
      new Set(candidates.map(textsOf)).size === 1;
    if (candidates.length > 1 && !areCopies()) {
      const paths = candidates.map(({ path }) => path);
      throw new Question(`more than one part could be the ${role}: ${listed(paths)}`, [
        ...paths.map((path) => suggestRole(role, path)),
        suggestRole(role, null, 'none of them is'),
      ]);
    }
    parts[role] = candidates[0];
  }
  const outcomes = given.bits ?? given.count;
  if (given.value ?? given.mu)
    add(
      'term',
      free.filter(({ role }) => role === 'term' || role === 'basis'),
    );
  else if (!outcomes && given.basis) add('bits');
  if (parts.term && !parts.mu) add('value');
  if (parts.term) add(parts.value ? 'error' : 'mu');
  if (outcomes && options.bases === undefined && !isKeyedByBasis(outcomes.value)) add('basis');
  const label = (outcomes: Part | undefined, counts: Part | undefined): boolean => {
    const rows = Array.isArray(outcomes?.value)
      ? outcomes.value.length
      : shapeOf(outcomes?.value)?.[0];
    const shape = shapeOf(counts?.value) ?? [];
    return shape.length > 0 && (sizeOf(shape) === rows || shape.at(-1) === rows);
  };
  add(
    'count',
    free.filter((part) => part.role === 'count' && label(parts.bits, part)),
  );
  add(
    'bits',
    free.filter((part) => part.role === 'bits' && label(part, parts.count)),
  );
  // A short list of whole numbers has no role by itself, but beside its counts it holds the outcomes.
  add(
    'bits',
    partsNamed(root, 'outcomes', 'outcome', 'states').filter(
      (part) =>
        shapeOf(part.value)?.length === 1 &&
        shapeOf(parts.count?.value)?.length === 1 &&
        label(part, parts.count) &&
        firstNumbers(part.value).some((outcome, k) => outcome !== k),
    ),
  );
  const angles = partsOf(root).find(
    (part) => NAMES_ANGLES.test(nameOf(part)) && (shapeOf(part.value)?.length ?? 0) > 1,
  );
  if (outcomes && angles && !parts.basis && !options.bases && options.columns?.basis !== null) {
    throw new Question(
      `${angles.path} may give the bases, but angles have no one convention. Save them as Bloch vectors or unitaries`,
      [ALL_IN_Z],
    );
  }
  const [slots] = partsNamed(root, 'memoryslots', 'numbits');
  return {
    parts,
    notices: [
      ...(parts.basis && !given.basis ? [`The bases are taken from ${parts.basis.path}.`] : []),
      ...unusedParts(root, Object.values(parts)),
    ],
    conventions: { width: slots && firstNumbers(slots.value)[0] },
  };
}
