import { archiveOf } from '../../../db/archives.ts';
import type { PauliModel } from '../../../src-shared/contract/experiment.ts';
import type { ExportedFile, ExportKind } from '../../../src-shared/contract/methods.ts';
import type { TermResult } from '../../../src-shared/contract/result.ts';
import type { RunDetail } from '../../../src-shared/contract/run.ts';
import { InputError } from '../../../src-shared/input-error.ts';
import { spinModelOf } from '../../../src-shared/model/file-model.ts';
import {
  hamiltonianAt,
  operatorsUnder,
  pauliModelOf,
} from '../../../src-shared/model/hamiltonian.ts';
import { areQubits } from '../../../src-shared/model/scope.ts';
import { cautionsOn, testedBy } from '../../../src-shared/runs/cautions.ts';
import { experimentOf } from '../../../src-shared/runs/experiment.ts';
import { wantsQuantities } from '../../../src-shared/runs/main-quantities.ts';
import { isParametric } from '../../../src-shared/runs/parameters.ts';
import { bareTerm } from '../../../src-shared/runs/snapshot.ts';
import { verdictOf } from '../../../src-shared/runs/verdict.ts';
import { writeCouplings } from '../../data/writers/couplings.ts';
import { writeLatex } from '../../data/writers/latex.ts';
import type { LearnedHamiltonian } from '../../data/writers/learned-hamiltonian.ts';
import { writeNpy } from '../../data/writers/npy.ts';
import { writeOpenFermion } from '../../data/writers/openfermion.ts';
import { writeParameterLatex } from '../../data/writers/parameter-latex.ts';
import { writeQiskit } from '../../data/writers/qiskit.ts';
import { writeQutip } from '../../data/writers/qutip.ts';
import type { Context } from '../context.ts';
import { checkLearned, learnedBy, learnedWithData } from '../learned.ts';
import { coefficientsCsv, curvesCsv, historyCsv } from './tables.ts';

interface Exporter {
  ending: string;
  /** In the file's name; the kind's own by default. */
  name?: string;
  mediaType: string;
  many?: true;
  write(runs: RunDetail[], context: Context): string | Promise<Uint8Array | string>;
}

const CSV = { ending: 'csv', mediaType: 'text/csv', many: true } as const;
const JSON_FILE = { ending: 'json', mediaType: 'application/json' };

/** A model file's Hamiltonian is written out at its fitted values, under the first block's conditions. */
function pauliTermsOf(run: RunDetail): { model: PauliModel; beta: number; terms: TermResult[] } {
  const { setup, mu, conditions = {} } = learnedBy(run);
  if (setup.model.kind === 'pauli') return { ...run, model: setup.model };
  if (setup.model.kind === 'operators' || !areQubits(setup.model.spins))
    throw new InputError(
      `this format holds Pauli terms, and the run has ${setup.model.kind === 'file' ? 'a spin above 1/2' : 'general operators'}`,
    );
  const spins = spinModelOf(setup.model);
  const free = Float64Array.from(mu.filter((_, j) => !spins.parameters[j].fixed));
  const { beta, energies } = hamiltonianAt(spins, free, conditions, setup.beta);
  const model = pauliModelOf(
    spins,
    operatorsUnder(spins, conditions),
    energies.map(({ value }) => value),
  );
  return {
    model,
    beta: beta.value,
    terms: model.terms.map((term) => bareTerm(term, term.mu ?? 0)),
  };
}

const hamiltonianAs = (
  ending: string,
  write: (hamiltonian: LearnedHamiltonian) => string,
): Exporter => ({
  ending,
  mediaType: 'text/plain',
  write([run]) {
    const { model, beta, terms } = pauliTermsOf(run);
    const { qubits, sites } = model;
    const { result } = run;
    const verdict = verdictOf(run.goodness) === 'rejected' ? null : testedBy(run);
    return write({
      qubits,
      sites,
      beta,
      betaError: result?.thermometry?.betaError,
      terms,
      cautions: cautionsOn(run),
      verdict,
    });
  },
});

const reportAs = (form: 'pdf' | 'html', mediaType: string): Exporter => ({
  ending: form,
  name: 'report',
  mediaType,
  async write([run], context) {
    checkLearned(run);
    const quantities = wantsQuantities(run)
      ? await context.jobs.run('quantities', learnedWithData(context, run.id))
      : undefined;
    return context.jobs.run('printReport', { run, quantities, form });
  },
});

const EXPORTERS: Record<ExportKind, Exporter> = {
  coefficients: { ...CSV, write: coefficientsCsv },
  history: { ...CSV, write: (runs, { store }) => historyCsv(runs, store) },
  curves: { ...CSV, write: curvesCsv },
  experiment: {
    ...JSON_FILE,
    write: ([{ id, setup }], { store }) =>
      `${JSON.stringify(experimentOf(setup, JSON.parse(store.data.ofRun(id).json)))}\n`,
  },
  runs: {
    ...JSON_FILE,
    many: true,
    write: (runs, { store }) =>
      `${JSON.stringify(
        archiveOf(
          store,
          runs.map(({ id }) => id),
        ),
      )}\n`,
  },
  qiskit: hamiltonianAs('py', writeQiskit),
  openfermion: hamiltonianAs('txt', writeOpenFermion),
  qutip: hamiltonianAs('py', writeQutip),
  latex: {
    ending: 'tex',
    mediaType: 'text/plain',
    write(runs, context) {
      checkLearned(runs[0]);
      return isParametric(runs[0])
        ? writeParameterLatex(runs[0])
        : hamiltonianAs('tex', writeLatex).write(runs, context);
    },
  },
  couplings: hamiltonianAs('csv', (own) => writeCouplings(own, 'spins')),
  'couplings-01': hamiltonianAs('csv', (own) => writeCouplings(own, 'bits')),
  pdf: reportAs('pdf', 'application/pdf'),
  html: reportAs('html', 'text/html'),
  state: {
    ending: 'npy',
    mediaType: 'application/octet-stream',
    write: async ([run], { jobs }) => writeNpy((await jobs.run('state', learnedBy(run))).matrix),
  },
};

export async function exportRuns(
  context: Context,
  ids: readonly number[],
  kind: ExportKind,
): Promise<ExportedFile> {
  const { ending, name = kind, mediaType, many, write } = EXPORTERS[kind];
  if (ids.length > 1 && !many)
    throw new InputError(`the ${kind} format holds one run, and ${ids.length} were chosen`);
  const runs = ids.map((id) => context.store.runs.get(id));
  const content = await write(runs, context);
  const unfinished =
    kind !== 'experiment' && runs.some(({ result }) => !result) ? '-unfinished' : '';
  const stem = ids.length === 1 ? `run-${ids[0]}` : `${ids.length}-runs`;
  return exportedFile(
    `${stem}${kind === 'runs' ? '' : `-${name}`}${unfinished}.${ending}`,
    mediaType,
    content,
  );
}

export function exportedFile(
  name: string,
  mediaType: string,
  content: string | Uint8Array,
): ExportedFile {
  return typeof content === 'string'
    ? { name, mediaType, encoding: 'utf8', content }
    : { name, mediaType, encoding: 'base64', content: Buffer.from(content).toString('base64') };
}
