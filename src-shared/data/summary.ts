import { sum } from '../algebra/vector.ts';
import type { Data, ValuesData } from '../contract/data.ts';
import type { DataSummary, Preview } from '../contract/reading.ts';
import { counted } from '../display.ts';
import { InputError, listed } from '../input-error.ts';
import { parseTerm } from '../physics/parse-term.ts';
import { qubitsSpanned } from '../physics/pauli.ts';
import { formatSites } from '../physics/sites.ts';
import { describeBlock, referenceConditions } from '../runs/blocks.ts';

export function summarizeData(data: Data): DataSummary {
  const sites = 'sites' in data ? data.sites : undefined;
  return { ...summarizeContent(data), ...(sites && { qubits: sites.length, sites }) };
}

function summarizeContent(data: Data): DataSummary {
  const blank = { kind: data.kind, qubits: null, rows: null, shots: null, hasErrors: false };
  switch (data.kind) {
    case 'simulated':
      return data.shots
        ? { ...blank, shots: data.shots, seed: data.seed ?? 0, bases: data.bases, hasErrors: true }
        : blank;
    case 'values': {
      const hasErrors = !!data.covariance || data.values.every(({ error }) => error !== undefined);
      return { ...blank, qubits: tableQubits(data), rows: data.values.length, hasErrors };
    }
    case 'counts':
    case 'bloch-counts': {
      const shots = sum(data.settings.map(({ counts }) => sum(counts)));
      const inBlocks = data.kind === 'counts' &&
        data.block && {
          block: data.block,
          rows: new Set(data.settings.map(({ basis }) => basis)).size,
        };
      return {
        ...blank,
        qubits: data.qubits,
        rows: data.settings.length,
        shots,
        hasErrors: true,
        ...inBlocks,
      };
    }
    case 'sweeps':
      return {
        ...blank,
        hasErrors: data.sweeps.every(({ errors }) => errors),
        sweeps: data.sweeps.map(({ quantity, values }) => ({ quantity, points: values.length })),
      };
    case 'blocks': {
      const parts = data.blocks.map((block) =>
        block.data.kind === 'curve' ? null : summarizeData(block.data),
      );
      const shots = sum(parts.map((part) => part?.shots ?? 0));
      return {
        ...blank,
        qubits: parts.find(Boolean)?.qubits ?? null,
        shots: shots || null,
        hasErrors: data.blocks.some((block, b) =>
          'errors' in block.data ? !!block.data.errors : parts[b]?.hasErrors,
        ),
        blocks: data.blocks.map(({ file, data: measured, temperature, field, direction, set }) => ({
          ...describeBlock(file, measured),
          field,
          conditions: referenceConditions(
            { temperature, field, direction, set },
            measured.kind === 'curve' ? measured : null,
          ),
        })),
      };
    }
    case 'state': {
      const qubits = Math.log2(data.re.length);
      return { ...blank, qubits: Number.isInteger(qubits) ? qubits : null };
    }
  }
}

/** Null where the rows name general operators. */
function tableQubits({ values, qubits = 0 }: ValuesData): number | null {
  try {
    return Math.max(qubits, qubitsSpanned(values.map(({ term }) => parseTerm(term))));
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

export function describeData({
  kind,
  qubits,
  sites,
  rows,
  shots,
  bases,
  block,
  hasErrors,
  blocks,
  sweeps,
}: DataSummary): string {
  if (sweeps) {
    const quantities = [...new Set(sweeps.map(({ quantity }) => quantity))].join(' and ');
    return `${counted(sum(sweeps.map(({ points }) => points)), 'value')} of ${quantities} in ${counted(sweeps.length, 'sweep')}`;
  }
  if (blocks)
    return listed(
      blocks.map(({ quantity, points }) =>
        quantity === 'shots'
          ? counted(Math.round(points), 'shot')
          : quantity === 'state'
            ? 'a density matrix'
            : `${counted(points, 'value')}${quantity === 'values' ? '' : ` of ${quantity}`}`,
      ),
    );
  const names = sites ? ` (${formatSites(sites)})` : '';
  const on = qubits ? ` on ${counted(qubits, 'qubit')}${names}` : '';
  const allShots = counted(Math.round(shots ?? 0), 'shot');
  if (kind === 'simulated')
    return shots
      ? `${allShots}${bases ? ' in random bases' : ''}, simulated`
      : 'exact values, simulated';
  if (kind === 'counts')
    return `${allShots} in ${counted(rows ?? 0, 'basis', 'bases')}${on}${block ? `, in blocks of ${block}` : ''}`;
  if (kind === 'bloch-counts')
    return `${allShots} in ${counted(rows ?? 0, 'rotated basis', 'rotated bases')}${on}`;
  return kind === 'state'
    ? `a density matrix${on}`
    : `${counted(rows ?? 0, 'value')}${hasErrors ? ' with errors' : ''}${on}`;
}

/** The line under a preview's rows. */
export function omittedText({ omitted }: Preview['sample']): string | null {
  return omitted === 0
    ? null
    : `… and ${omitted === null ? 'more rows' : counted(omitted, 'more row')}, not shown.`;
}
