import type { MeasuredData, ValuesData } from '../../../src-shared/contract/data.ts';
import { InputError } from '../../../src-shared/input-error.ts';
import { parseTerm } from '../../../src-shared/physics/parse-term.ts';
import { formatTerm, qubitsSpanned } from '../../../src-shared/physics/pauli.ts';
import { firstSites, formatSites, localTerm } from '../../../src-shared/physics/sites.ts';
import type { Sites } from '../../../src-shared/physics/sites.ts';
import { partialTrace } from './state.ts';
import { pooledCounts, pooledOutcomes } from './pooling.ts';

/** The names of the qubits that the data speak of. */
export function sitesOf(data: MeasuredData): readonly number[] {
  if (data.sites) return data.sites;
  if (data.kind === 'values') {
    const spanned = qubitsSpanned(data.values.map(({ term }) => parseTerm(term)));
    return firstSites(Math.max(spanned, data.qubits ?? 0));
  }
  if (data.kind !== 'state') return firstSites(data.qubits);
  const qubits = Math.log2(data.re.length);
  if (Number.isInteger(qubits) && qubits > 0) return firstSites(qubits);
  throw new InputError(`a density matrix of dimension ${data.re.length} is not a state of qubits`);
}

/** What the data say of some qubits, which keep their names. */
export function subsystem(data: MeasuredData, sites: readonly number[]): MeasuredData {
  const all = sitesOf(data);
  const places = sites.map((site) => all.indexOf(site));
  if (places.includes(-1)) {
    throw new InputError(
      `the data have no qubit ${sites[places.indexOf(-1)]}; their qubits are ${formatSites(all)}`,
    );
  }
  if (places.length === all.length) return data;
  const kept = keepPlaces(data, places, sites);
  return sites.at(-1) === sites.length - 1 ? kept : { ...kept, sites: [...sites] };
}

/** The data on a model's sites, numbered from 0 as its engine has them. */
export function localData(data: MeasuredData, sites: Sites): MeasuredData {
  if (!sites) return data;
  const kept = subsystem(data, sites);
  if (kept.kind !== 'values') return { ...kept, sites: undefined };
  const values = kept.values.map((row) => ({
    ...row,
    term: formatTerm(localTerm(parseTerm(row.term), sites) ?? []),
  }));
  return { ...kept, values, qubits: sites.length, sites: undefined };
}

function keepPlaces(data: MeasuredData, places: number[], sites: readonly number[]): MeasuredData {
  if (data.kind === 'values') return rowsOn(data, sites);
  if (data.kind === 'state') return partialTrace(data, places);
  const pick = (text: string): string => places.reduce((kept, at) => kept + text[at], '');
  const qubits = places.length;
  if (data.kind === 'counts') {
    const settings = data.settings.map(({ basis, outcomes, counts }) => ({
      basis: pick(basis),
      outcomes: outcomes.map(pick),
      counts,
    }));
    return pooledCounts(qubits, settings, data.block);
  }
  const settings = data.settings.map(({ axes, outcomes, counts }) => ({
    axes: places.map((at) => axes[at]),
    ...pooledOutcomes([{ outcomes: outcomes.map(pick), counts }]),
  }));
  return { kind: 'bloch-counts', qubits, settings };
}

function rowsOn({ values, covariance, shots }: ValuesData, sites: readonly number[]): ValuesData {
  const rows = [...values.keys()].filter((row) => localTerm(parseTerm(values[row].term), sites));
  if (rows.length === 0)
    throw new InputError(`no measured term acts on the qubits ${formatSites(sites)} alone`);
  return {
    kind: 'values',
    qubits: sites[sites.length - 1] + 1,
    values: rows.map((row) => values[row]),
    ...(shots && { shots }),
    ...(covariance && { covariance: rows.map((i) => rows.map((j) => covariance[i][j])) }),
  };
}

export function subsystemNotice(kept: readonly number[], total: number): string {
  return `Of the ${total} qubits in the data, only ${formatSites(kept)} ${kept.length > 1 ? 'are' : 'is'} kept.`;
}
