import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './command-line.ts';

/** Commands that every release since 055bc3f must answer alike. Later ones refer to the runs of earlier ones. */
export const RELEASED_COMMANDS = [
  'learn values.csv',
  'learn counts.json --terms chain',
  'learn counts.json --terms 1-local',
  'learn counts.json --discover --quantities',
  'learn counts.json --terms chain --uniform --readout 0.01:0.02',
  'learn photons.csv --terms all',
  'learn hamiltonian.csv --beta 0.7',
  'learn operators.npz',
  'learn --model local1d --qubits 4 --seed 3 --solver am-qis',
  'learn --model ising --qubits 4 --solver lbfgs-gd --loss-tolerance 1e-7',
  'learn --model xxz --qubits 5 --set J=1,Delta=0.4,h=0.2 --shots 30000 --engine dense',
  'learn --model heisenberg --qubits 4 --set J=1 --beta 2 --shots 3000 --penalty 2',
  'learn --model tfim --qubits 20 --set J=0.4,h=0.3 --uniform',
  'learn --model tfim --qubits 12 --set J=0.4,h=0.3 --uniform --engine mpo',
  'learn --model tfim --qubits 5 --set J=1,h=0.5 --shots 4000 --random-bases --discover',
  'learn spins.txt --terms chain --estimator pseudolikelihood',
  'learn spins.txt --terms chain --engine monte-carlo',
  'learn spins.txt --discover --estimator pseudolikelihood',
  'learn spins.txt --terms 1-local --estimator pseudolikelihood',
  'thermometry counts.json --hamiltonian hamiltonian.csv',
  'learn counts.json --terms chain --max-iterations 1',
  'continue 21 --max-iterations 50',
  'refit 3',
  'compare 2 3',
  'compare 16 19',
  'quantities 2 --sites 0,1 --fidelity bell',
  'quantities 8',
  'quantities 11',
  'quantities 16 --sites 0-2',
  'quantities 20',
  'predict 2 X0 Z0Z2',
  'predict 11 Z0Z3 Y1',
  'predict 13 Z0Z3',
  'predict 17 Z0Z3',
  'spectrum 8',
  'spectrum 2',
  'analyze 9',
  'simulate hamiltonian.csv',
  'simulate --model xyz --qubits 3 --shots 900 --seed 2',
  'rehearse hamiltonian.csv --error 0.02',
  'export 2 --format qiskit',
  'export 2 --format latex',
  'study run --model tfim --qubits 3 --uniform --shots 2000 --sweep h=0.5,1 --measure mu:h',
];

/** These depend on the clock or on the solver's path, and not on the answer. */
const UNSTABLE = /^(.*[sS]econds|.*At|history|residual|loss|message|productVersion)$/;

/** The JSON that each command prints, when all are run in turn in a scratch folder. */
export async function answersOf(lab, command?) {
  cpSync(join(ROOT, 'examples'), lab.folder, { recursive: true });
  cpSync(join(ROOT, 'test/fixtures/formats/operators.npz'), lab.path('operators.npz'));
  cpSync(join(ROOT, 'test/fixtures/released/spins.txt'), lab.path('spins.txt'));
  const answers = {};
  for (const line of RELEASED_COMMANDS) {
    const args = [...line.split(' '), '--json'];
    const { code, stdout, stderr } = await lab.start(args, { command }).ended;
    if (stdout === '') throw new Error(`${line}: ${stderr}`);
    const json = JSON.parse(stdout, (key, value) => (UNSTABLE.test(key) ? undefined : value));
    answers[line] = { code, json };
  }
  return answers;
}
