import { counted } from '../../../../src-shared/display.ts';
import { InputError } from '../../../../src-shared/input-error.ts';
import { Question, suggestParts } from '../advice/question.ts';
import type { Mapping, Recogniser } from '../mapping/mapping.ts';
import type { ReadContext, Tool } from '../read-context.ts';
import { asArray, firstNumbers, shapeOf } from '../tree/as-array.ts';
import { findPart } from '../tree/parts.ts';
import type { Part } from '../tree/parts.ts';
import { firstSites } from '../../../../src-shared/physics/sites.ts';
import { NdArray } from '../tree/nd-array.ts';
import { Text } from '../tree/tree.ts';
import type { Tree } from '../tree/tree.ts';
import { observedBasis } from './braket-observables.ts';
import { onlyPart, partsNamed } from './find.ts';

const BRAKET: Tool = { name: 'Braket', order: 'left' };

/** The atom arrays of Braket and QuEra, and Braket's circuits. */
export const braket: Recogniser = {
  needs: 'shots with a pre- and a post-sequence, or measurements with measuredQubits',
  recognise(root, context) {
    const after = onlyPart(partsNamed(root, 'postsequence'), context);
    const before = after && findPart(root, after.path.replace(/post(?=_?sequence$)/i, 'pre'));
    if (after && before) return atomShots(before, after, context);
    const qubits = onlyPart(partsNamed(root, 'measuredqubits'), context);
    if (!qubits) return undefined;
    const beside = (name: string): Part | undefined =>
      findPart(root, qubits.path.replace(/measured_?qubits$/i, name));
    const [bits, count] = [beside('measurements'), beside('measurementProbabilities')];
    const hasRows = Array.isArray(bits?.value)
      ? Array.isArray(bits.value[0])
      : shapeOf(bits?.value)?.length === 2;
    const parts = hasRows ? { bits } : count && { count };
    const sites = firstNumbers(qubits.value);
    const result = findPart(root, qubits.path.replace(/\.?measured_?qubits$/i, ''))?.value;
    const bases =
      parts && !context.file.bases ? observedBasis(result ?? null, sites, context) : undefined;
    const conventions = {
      tool: BRAKET,
      encoding: 'bits',
      fixedLayout: true,
      sites,
      bases,
    } as const;
    return parts && { format: 'Braket circuit', parts, conventions };
  },
};

/** One sequence for each shot, from records or from one array of them all. */
function shotsOf(value: Tree, areRecords: boolean): Tree[] {
  if (value instanceof NdArray && value.shape.length === 2)
    return firstSites(value.shape[0]).map((shot) => value.at(shot).head(Infinity));
  const areSeveral =
    areRecords || (Array.isArray(value) && (Array.isArray(value[0]) || value[0] instanceof Text));
  return (areSeveral ? (value as Tree[]) : [value]).map((shot) =>
    shot instanceof Text ? [...shot.text].map(Number) : shot,
  );
}

function atomShots(before: Part, after: Part, { options }: ReadContext): Mapping {
  const [outermost, ...inner] = [...after.path.matchAll(/\*/g)];
  if (inner.length > 0) {
    const tasks = after.path.slice(0, outermost.index);
    const paths = (after.value as Tree[]).map((_, k) => tasks + (after.keys?.[k].text ?? k));
    throw new Question(
      `the file holds ${paths.length} tasks, and only one can be read`,
      suggestParts(paths, options),
    );
  }
  const [loadings, readings] = [before, after].map(({ value }) => shotsOf(value, !!outermost));
  const isMissing = (sequence: Tree): boolean =>
    sequence === null || (Array.isArray(sequence) && sequence.length === 0);
  const finished = [...readings.keys()].filter(
    (shot) => !isMissing(loadings[shot]) && !isMissing(readings[shot]),
  );
  const filled = finished.filter((shot) => {
    const name = `the pre-sequence of shot ${shot + 1}`;
    const atoms = asArray(loadings[shot], name).head(Infinity);
    if (atoms.some((atom) => atom !== 0 && atom !== 1))
      throw new InputError(`${name} is not all 0s and 1s`);
    return !atoms.includes(0);
  });
  if (filled.length === 0)
    throw new InputError(`none of the ${readings.length} shots began with an atom on every site`);
  const dropped = (shots: number, reason: string): string[] =>
    shots > 0
      ? [
          `${shots} of the ${counted(readings.length, 'shot')} ${reason}, and ${shots === 1 ? 'is' : 'are'} left out.`,
        ]
      : [];
  return {
    format: 'Braket or QuEra atom array',
    notices: [
      ...dropped(readings.length - finished.length, 'failed'),
      ...dropped(finished.length - filled.length, 'began with an empty site'),
      'In the post-sequence, 0 is an atom in the Rydberg state (or lost), and 1 one in the ground state.',
    ],
    parts: { bits: { path: after.path, value: filled.map((shot) => readings[shot]) } },
    conventions: { tool: BRAKET, encoding: 'bits', fixedLayout: true },
  };
}
