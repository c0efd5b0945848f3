// Ising models and QUBOs: bqpjson, dimod's BinaryQuadraticModel, h and J, or one matrix.
import { sum } from '../../../../src-shared/algebra/vector.ts';
import { InputError, quote } from '../../../../src-shared/input-error.ts';
import { firstSites, parseSites } from '../../../../src-shared/physics/sites.ts';
import { Question } from '../advice/question.ts';
import { numberGrid } from '../containers/number-grid.ts';
import { readIsingModel } from '../content/ising-model.ts';
import type { IsingModel, IsingTerm } from '../content/ising-model.ts';
import { AS_CORRELATIONS, AS_COUPLINGS, hasSymmetry } from '../content/matrices.ts';
import { fileStem } from '../../../../src-shared/data/file-names.ts';
import type { Mapping, Recogniser } from '../mapping/mapping.ts';
import { isNamedFor, roleParts } from '../mapping/roles.ts';
import type { ReadContext } from '../read-context.ts';
import { asArray, firstNumbers, isVector, shapeOf } from '../tree/as-array.ts';
import { findPart, isWithin, nameOf } from '../tree/parts.ts';
import type { Part } from '../tree/parts.ts';
import { cellOf, Dict, isNested, itemsOf, TextFile } from '../tree/tree.ts';
import type { Tree } from '../tree/tree.ts';
import { onlyPart, partsNamed, soleArray, unusedParts } from './find.ts';
import {
  couplingTerms,
  fieldTerms,
  holdsPairs,
  isEdgeList,
  isTriangular,
  numberOf,
} from './ising-terms.ts';

const FIELDS = ['h', 'hi', 'fields', 'biases', 'linear'];
const COUPLINGS = ['j', 'jij', 'couplings', 'quadratic'];
const QUBO_MATRICES = ['q', 'qubo'];
const EDGE_HEADERS = /^(?:i,j|u,v|source,target),(?:j|j_?ij|coupling)$/i;
const MAX_SIDE = 2000;

type Kind = IsingModel['kind'];

export const ising: Recogniser = {
  needs: 'h and J, a symmetric matrix of couplings, or rows of i, j and J',
  spansFiles: true,
  recognise: (root, context, forced) => recognise(root, context, forced ? 'spin' : undefined),
};

export const qubo: Recogniser = {
  needs: 'a matrix Q, or h and J',
  spansFiles: true,
  recognise: (root, context, forced) => (forced ? recognise(root, context, 'binary') : undefined),
};

/** `asked` is the kind of variable that `--format` has named. */
function recognise(root: Tree, context: ReadContext, asked: Kind | undefined): Mapping | undefined {
  const mapping = (format: string, model: () => IsingModel, notices?: string[]): Mapping => ({
    format,
    notices,
    read: () => readIsingModel(model(), context),
  });
  const marker = onlyPart(
    partsNamed(root, 'quadraticterms', 'quadratichead').filter(({ path }) => !path.includes('*')),
    context,
  );
  const record = marker && findPart(root, marker.path.replace(/\.?\w+$/, ''))?.value;
  if (record instanceof Dict && record.find('variable_domain'))
    return mapping('bqpjson model', () => bqpjsonModel(record));
  if (record instanceof Dict && record.find('variable_type'))
    return mapping('dimod model', () => dimodModel(record));

  const named = (names: string[]): Part[] =>
    partsNamed(root, ...names).filter(({ path, value }) => isNested(value) && !path.includes('*'));
  const isWanted = !!asked || context.purpose === 'hamiltonian';
  const [couplings, ...more] = named([...COUPLINGS, ...QUBO_MATRICES]).filter((part) =>
    holdsPairs(part.value, named(FIELDS)[0]?.value),
  );
  if (couplings && more.length === 0) {
    const fields = named(FIELDS).find(({ value }) => value instanceof Dict || isVector(value));
    // Samples are often saved beside the model that they were drawn from.
    const holdsData = roleParts(root).some(
      (part) =>
        ['bits', 'count', 'state', 'term'].includes(part.role) &&
        (isNamedFor(part) || !shapeOf(part.value)) &&
        ![couplings, fields].some((model) => model && isWithin(part, model)),
    );
    if (holdsData && !isWanted) return undefined;
    const stated = partsNamed(root, 'vartype', 'variabletype')
      .map(({ value }) => cellOf(value))
      .join();
    const isQubo =
      QUBO_MATRICES.includes(nameOf(couplings).toLowerCase()) || /binary/i.test(stated);
    const kind = asked ?? (isQubo ? 'binary' : 'spin');
    const offset = partsNamed(root, 'offset').flatMap(({ value }) =>
      typeof value === 'number' ? value : [],
    );
    const terms = (): IsingTerm[] => [
      ...offset.map((constant): IsingTerm => [constant]),
      ...(fields ? fieldTerms(fields) : []),
      ...couplingTerms(couplings, kind, fields, context),
    ];
    return mapping(
      'Ising model',
      () => ({ kind, terms: terms() }),
      unusedParts(root, [couplings, fields]),
    );
  }

  const matrix = soleArray(root);
  if (!matrix || shapeOf(matrix.value)?.length !== 2 || !isBareModel(matrix, !!asked, context))
    return undefined;
  const { kind = asked ?? 'spin', variables } = statedInComments(root);
  return mapping('Ising couplings', () => ({
    kind,
    isDefined: !!variables,
    terms: couplingTerms(matrix, kind, undefined, context).map(([coefficient, ...indices]) => [
      coefficient,
      ...indices.map((index) => variables?.[Number(index)] ?? index),
    ]),
  }));
}

/** H = scale · (offset + linear terms + quadratic terms). */
function bqpjsonModel(record: Dict): IsingModel {
  const domain = cellOf(record.get('variable_domain'));
  if (domain !== 'spin' && domain !== 'boolean')
    throw new InputError(`variable_domain is ${quote(domain)}, and must be spin or boolean`);
  const scale = Number(record.get('scale') ?? 1);
  const variables = itemsOf(record.get('variable_ids')).map(cellOf);
  const known = new Set(variables);
  const termsIn = (key: string, ...ids: string[]): IsingTerm[] =>
    itemsOf(record.get(key)).map((term) => {
      const field = (name: string): Tree | undefined =>
        term instanceof Dict ? term.get(name) : undefined;
      const names = ids.map((id) => cellOf(field(id)));
      if (names.every((name) => known.has(name)))
        return [scale * numberOf(field('coeff')), ...names];
      throw new InputError(
        `a term in ${key} names ${quote(names.join())}, which is not among the variable_ids`,
      );
    });
  const terms: IsingTerm[] = [
    [scale * numberOf(record.get('offset') ?? 0)],
    ...termsIn('linear_terms', 'id'),
    ...termsIn('quadratic_terms', 'id_tail', 'id_head'),
  ];
  return { kind: domain === 'spin' ? 'spin' : 'binary', terms, variables, isDefined: true };
}

/** `BinaryQuadraticModel.to_serializable()`. The ends of a coupling are places in the list of labels. */
function dimodModel(record: Dict): IsingModel {
  const [labels, linear, quadratic, heads, tails] = [
    'variable_labels',
    'linear_biases',
    'quadratic_biases',
    'quadratic_head',
    'quadratic_tail',
  ].map((key) => itemsOf(record.get(key)));
  const variables = labels.map((label) => [label].flat().map(cellOf).join());
  const variableAt = (place: Tree | undefined): string => {
    if (typeof place === 'number' && place in variables) return variables[place];
    throw new InputError('the biases of this model do not pair up with its variables');
  };
  const terms: IsingTerm[] = [
    [numberOf(record.get('offset') ?? 0)],
    ...linear.map((bias, k): IsingTerm => [numberOf(bias), variableAt(k)]),
    ...quadratic.map((bias, k): IsingTerm => [
      numberOf(bias),
      variableAt(heads[k]),
      variableAt(tails[k]),
    ]),
  ];
  const kind = cellOf(record.get('variable_type')) === 'SPIN' ? 'spin' : 'binary';
  return { kind, terms, variables, isDefined: true };
}

/** Whether numbers without a name are couplings. Where they could be something else, this asks. */
function isBareModel({ value }: Part, isAsked: boolean, context: ReadContext): boolean {
  const [rows, columns] = shapeOf(value) ?? [];
  const isWanted = isAsked || context.purpose === 'hamiltonian';
  const headers = value instanceof TextFile ? numberGrid(value)?.headers?.join() : undefined;
  if (EDGE_HEADERS.test(headers ?? '')) return isEdgeList(value);
  if (rows !== columns) return isWanted && isEdgeList(value);
  if (rows < 2 || rows > MAX_SIDE || context.purpose === 'state') return false;
  const entries = firstNumbers(value, Infinity);
  if (isAsked || statedInComments(value).variables) return true;
  if (
    asArray(value, 'the matrix').storage.im ||
    !(hasSymmetry(entries, 1) || isTriangular(entries)) ||
    entries.every((x) => x === 0)
  )
    return false;
  const diagonal = firstSites(rows).map((k) => entries[k * (rows + 1)]);
  // A diagonal holds fields, unless it is that of a density matrix or of correlations.
  if (diagonal.some((x) => x !== 0))
    return isWanted && Math.abs(sum(diagonal) - 1) > 1e-6 && diagonal.some((x) => x !== 1);
  if (isWanted || /^j(?![a-z])|coupl|ising/i.test(fileStem(context.file.name))) return true;
  const areBits = entries.every((x) => x === 0 || x === 1);
  if (areBits && (rows < 4 || !hasSymmetry(entries, 1))) return false;
  if (!areBits && (entries.some((x) => Math.abs(x) > 1) || entries.every(Number.isInteger)))
    return true;
  throw new Question(
    `this symmetric matrix has 0 on its diagonal, so it may hold couplings or ${areBits ? 'shots' : 'correlations'}`,
    [
      AS_COUPLINGS,
      areBits ? { options: { format: 'samples' }, assumes: 'each row is a shot' } : AS_CORRELATIONS,
    ],
  );
}

/** Our own export of couplings says in its comments which variables and which spins it is for. */
function statedInComments(value: Tree): { kind?: Kind; variables?: string[] } {
  const comments = value instanceof TextFile ? value.text.slice(0, 20_000) : '';
  const spins = /^# Rows and columns are the spins ([\d, -]+)\./m.exec(comments)?.[1];
  if (!spins) return {};
  const kind = comments.includes('n_i = (1 - Z_i)/2') ? 'occupation' : 'spin';
  return { kind, variables: parseSites(spins).map(String) };
}
