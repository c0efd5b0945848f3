import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { FAMILIES, type PauliModel } from '../../../src-shared/contract/experiment.ts';
import type { DataSummary } from '../../../src-shared/contract/reading.ts';
import { InputError, quote, withPlace } from '../../../src-shared/input-error.ts';
import { parseTerm } from '../../../src-shared/physics/parse-term.ts';
import { formatTerm } from '../../../src-shared/physics/pauli.ts';
import { namedTerm } from '../../../src-shared/physics/sites.ts';
import { readPaths, type ReadFlags } from './read-flags.ts';
import { familyFromFlags, isFamily, type ModelFlags } from './setup-flags.ts';

export function addHamiltonianFlag(command: Command): Command {
  return command
    .optionsGroup('Thermometry:')
    .option('--hamiltonian <H>', 'a file, a family with --set, or a sum such as "Z0 Z1 + 0.5 X0"');
}

/** A family on the qubits of some measured data, with its usual values unless the flags give others. */
export function familyOnData(
  name: string,
  flags: ModelFlags,
  { sites, qubits }: DataSummary,
): PauliModel {
  if (flags.qubits && qubits && flags.qubits !== qubits && (sites || flags.qubits < qubits))
    throw new InputError(
      `--qubits is ${flags.qubits}, and the data are of ${qubits}; leave it out, or keep some qubits with --sites`,
    );
  const family = familyFromFlags(
    { set: [], ...flags, model: name, qubits: flags.qubits ?? qubits ?? undefined },
    undefined,
  ) as PauliModel;
  if (!sites) return family;
  const terms = family.terms.map((entry) => ({
    ...entry,
    term: formatTerm(namedTerm(parseTerm(entry.term), sites)),
  }));
  return { ...family, sites, qubits: sites[sites.length - 1] + 1, terms };
}

/** The known Hamiltonian of some measured data. */
export async function hamiltonianFromFlag(
  text: string,
  flags: ModelFlags & ReadFlags,
  data: DataSummary,
): Promise<{ model: PauliModel; notices: string[] }> {
  const { sites } = data;
  const register = sites && { sites, qubits: sites[sites.length - 1] + 1 };
  if (isFamily(text)) {
    const family = familyOnData(text, { ...flags, qubits: undefined }, data);
    const values = Object.entries(family.parameters ?? {}).map(
      ([name, { value }]) => `${name} = ${value}`,
    );
    return {
      model: family,
      notices: [
        `The Hamiltonian is ${text} on a ${family.lattice?.shape}, with ${values.join(', ')}.`,
      ],
    };
  }
  if (flags.lattice || flags.rows) throw new InputError('--lattice and --rows go with a family');
  if (!existsSync(text) && !/^[^/\\]*[XYZ]_?\d/i.test(text))
    throw new InputError(
      `--hamiltonian ${quote(text)} is neither a file, nor a sum of Pauli strings, nor one of ${FAMILIES.join(', ')}`,
    );
  if (!existsSync(text)) {
    const { parseHamiltonianText } = await import('../../data/readers/hamiltonian-text.ts');
    return {
      model: { ...withPlace('--hamiltonian', () => parseHamiltonianText(text)), ...register },
      notices: [],
    };
  }
  const { model, source } = await readPaths(
    [text],
    { qubitOrder: flags.qubitOrder },
    { purpose: 'hamiltonian', withoutAdvice: true },
  );
  if (model?.kind !== 'pauli')
    throw new InputError(`${text} holds no Hamiltonian: name its columns term,mu`);
  return {
    model: { ...model, ...register },
    notices: source.notices.map((notice) => `${source.name}: ${notice}`),
  };
}
