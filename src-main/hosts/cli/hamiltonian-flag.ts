import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { FAMILIES } from '../../../src-shared/contract/experiment.ts';
import type { Family, PauliModel } from '../../../src-shared/contract/experiment.ts';
import type { DataSummary } from '../../../src-shared/contract/reading.ts';
import { InputError, quote, withPlace } from '../../../src-shared/input-error.ts';
import { parseTerm } from '../../../src-shared/physics/parse-term.ts';
import { formatTerm } from '../../../src-shared/physics/pauli.ts';
import { namedTerm } from '../../../src-shared/physics/sites.ts';
import { readPaths } from './read-flags.ts';
import type { ReadFlags } from './read-flags.ts';
import { familyFromFlags } from './setup-flags.ts';
import type { ModelFlags } from './setup-flags.ts';

export function addHamiltonianFlag(command: Command): Command {
  return command
    .optionsGroup('Thermometry:')
    .option('--hamiltonian <H>', 'a file, a family with --set, or a sum such as "Z0 Z1 + 0.5 X0"');
}

export function isFamily(name: string | undefined): name is Family {
  return FAMILIES.some((family) => family === name);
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
    const family = familyFromFlags(
      { set: [], ...flags, model: text, qubits: data.qubits ?? undefined },
      undefined,
    ) as PauliModel;
    const terms = family.terms.map((own) =>
      sites ? { ...own, term: formatTerm(namedTerm(parseTerm(own.term), sites)) } : own,
    );
    const values = Object.entries(family.parameters ?? {}).map(
      ([name, { value }]) => `${name} = ${value}`,
    );
    return {
      model: { ...family, ...register, terms },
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
    const { parseHamiltonianText } =
      await import('../../../src-shared/formats/hamiltonian-text.ts');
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
