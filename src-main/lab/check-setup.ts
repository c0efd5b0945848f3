import { CURVE_QUANTITIES } from '../../src-shared/contract/curves.ts';
import type {
  EngineName,
  FileModel,
  PauliModel,
  Setup,
} from '../../src-shared/contract/experiment.ts';
import type { DataSummary } from '../../src-shared/contract/reading.ts';
import { definedOnly } from '../../src-shared/defined-only.ts';
import { InputError, quote, withPlace } from '../../src-shared/input-error.ts';
import { spinModelOf } from '../../src-shared/model/file-model.ts';
import { isMagnetic } from '../../src-shared/model/magnetic-quantities.ts';
import { areQubits } from '../../src-shared/model/scope.ts';
import { MAX_SHOT_QUBITS } from '../../src-shared/physics/limits.ts';
import { parseTerm } from '../../src-shared/physics/parse-term.ts';
import { qubitsSpanned, termKey } from '../../src-shared/physics/pauli.ts';
import { CURVES_NEED_A_MODEL } from '../../src-shared/runs/blocks.ts';
import { qubitsOf } from '../../src-shared/runs/description.ts';
import { modelEntries } from '../../src-shared/runs/experiment.ts';
import { thermometerSetup, withPool } from '../../src-shared/runs/fitted-setup.ts';
import { heeds } from '../../src-shared/runs/solver-properties.ts';
import { chooseEngine } from '../engines/index.ts';

/** Checks what the schema cannot, quickly enough to do before a run is recorded. Returns its engine. */
export function checkSetup(
  setup: Setup,
  data: Pick<DataSummary, 'kind'> & Partial<DataSummary>,
): EngineName {
  const { model, solver, readout } = setup;
  const entries = modelEntries(model);
  if (model.kind === 'pauli') checkTerms(model);
  if (model.kind === 'file') checkFileModel(model, data);
  if (data.kind === 'sweeps' || (data.kind === 'blocks' && model.kind !== 'file'))
    throw new InputError(CURVES_NEED_A_MODEL);
  if (data.kind === 'simulated' && entries.some(({ mu }) => mu === undefined)) {
    throw new InputError('to simulate data, every term needs a coefficient μ');
  }
  checkTask(setup, data);
  const learned = setup.thermometry ? 1 : entries.filter(({ fixed }) => !fixed).length;
  if (learned === 0)
    throw new InputError(
      `every ${model.kind === 'file' ? 'parameter' : 'term'} is fixed, so there is nothing to learn`,
    );
  if (solver.start && solver.start.length !== learned) {
    throw new InputError(`start has ${solver.start.length} coefficients for ${learned} terms`);
  }
  if (solver.lossTolerance !== undefined && (data.kind !== 'simulated' || data.shots)) {
    throw new InputError('a loss tolerance needs exact simulated data, where the loss is known');
  }
  if (
    setup.estimator === 'pseudolikelihood' &&
    (model.kind === 'operators' ||
      !(
        data.kind === 'counts' ||
        data.kind === 'blocks' ||
        (data.kind === 'simulated' && data.shots)
      ))
  )
    throw new InputError(
      'pseudolikelihood needs the shots themselves, each in Z on every spin, and not their means',
    );
  if (solver.penalty && !heeds(solver.name, 'penalty')) {
    throw new InputError(`${solver.name} takes no penalty, as published; use auto or newton`);
  }
  if (readout && data.kind === 'simulated') {
    throw new InputError(
      'readout correction is for measured data; simulated shots are read perfectly',
    );
  }
  if (readout && data.kind === 'bloch-counts')
    throw new InputError(
      'readout correction needs shots in Pauli bases, and these are in rotated ones',
    );
  if (data.shots && data.kind === 'simulated' && model.kind === 'operators') {
    throw new InputError('shots can be simulated only for Pauli terms');
  }
  if (readout && readout.length !== qubitsOf(model)) {
    throw new InputError('readout correction needs one pair of error rates for each qubit');
  }
  if (readout?.some(({ zeroAsOne, oneAsZero }) => zeroAsOne + oneAsZero >= 1)) {
    throw new InputError("a qubit's two readout error rates must add up to less than 1");
  }
  if (data.bases && (qubitsOf(model) ?? 0) > MAX_SHOT_QUBITS)
    throw new InputError(
      `shots in random bases are drawn from the whole state, on up to ${MAX_SHOT_QUBITS} qubits`,
    );
  return chooseEngine(
    withPool(setup),
    data.blocks?.some(({ quantity }) => CURVE_QUANTITIES.some((own) => own === quantity)),
  );
}

function checkTask(setup: Setup, data: Parameters<typeof checkSetup>[1]): void {
  const { model, discover, thermometry, solver } = setup;
  if (!discover && !thermometry) return;
  if (discover && thermometry)
    throw new InputError(
      'thermometry takes the Hamiltonian as known, so there is nothing to discover',
    );
  if (model.kind !== 'pauli')
    throw new InputError(
      `${discover ? 'discovery' : 'thermometry'} needs a list of Pauli terms${model.kind === 'file' && thermometry ? '; in a model file, make the temperature a parameter' : ''}`,
    );
  if (thermometry) {
    const unknown = model.terms.find(({ mu }) => mu === undefined);
    if (unknown)
      throw new InputError(
        `thermometry needs every coefficient of the Hamiltonian, and ${quote(unknown.term)} has none`,
      );
    thermometerSetup(setup);
  } else if (
    data.kind === 'simulated' ? !data.shots : data.hasErrors === false || data.kind === 'state'
  ) {
    throw new InputError(
      `discovery judges terms by their errors, and these data have none${data.kind === 'simulated' ? '; simulate shots' : ''}`,
    );
  } else if (solver.start)
    throw new InputError('discovery starts from no terms, and so takes no start');
}

function checkFileModel(stored: FileModel, data: Parameters<typeof checkSetup>[1]): void {
  const model = spinModelOf(stored);
  if (model.parameters.length === 0)
    throw new InputError('the model has no [parameters], so there is nothing to learn');
  if (data.kind === 'simulated' && !areQubits(model.spins))
    throw new InputError(
      'the model has no data; name a file under [[data]], or on the command line',
    );
  model.checkUsed(
    data.blocks?.map(({ conditions, field }) => ({ field, ...definedOnly(conditions) })) ?? [{}],
  );
  const untimed = data.blocks?.find(
    ({ quantity, conditions }) =>
      (isMagnetic(quantity) || quantity === 'C') && conditions.temperature === undefined,
  );
  if (untimed)
    throw new InputError(
      `${untimed.file} has no column of temperatures; name it with columns = {T = …}, or set the block's temperature`,
    );
}

function checkTerms({ terms, qubits }: PauliModel): void {
  const seen = new Set<string>();
  terms.forEach(({ term, mu, fixed }, index) =>
    withPlace(`term ${index + 1}`, () => {
      const parsed = parseTerm(term);
      const needed = qubitsSpanned([parsed]);
      if (needed > qubits) {
        throw new InputError(`${quote(term)} needs ${needed} qubits, and the model has ${qubits}`);
      }
      if (needed === 0 && !fixed) {
        throw new InputError('the identity only shifts the energy, so it cannot be learned');
      }
      if (fixed && mu === undefined) throw new InputError(`${quote(term)} is fixed but has no μ`);
      const key = termKey(parsed);
      if (seen.has(key)) throw new InputError(`${quote(term)} is in the model twice`);
      seen.add(key);
    }),
  );
}
