import type { Recogniser } from '../mapping/mapping.ts';
import type { Tool } from '../read-context.ts';
import { findPart } from '../tree/parts.ts';
import type { Part } from '../tree/parts.ts';
import { cellOf } from '../tree/tree.ts';
import { onlyPart, partsNamed } from './find.ts';

/** dimod's BINARY variable x is the spin s = 2x − 1. */
export const DIMOD: Tool = { name: 'dimod', order: 'left', oneIsUp: true };

/** `SampleSet.to_serializable()`. Its table from pandas is one of samples with a column of counts. */
export const dimod: Recogniser = {
  needs: 'a serialised SampleSet',
  recognise(root, context) {
    const data = onlyPart(partsNamed(root, 'sampledata'), context);
    if (!data) return undefined;
    const beside = (path: string): Part | undefined =>
      findPart(root, data.path.replace(/sample_data$/, path));
    const [bits, count, labels] = [
      'sample_data.data',
      'vectors.num_occurrences.data',
      'variable_labels',
    ].map(beside);
    if (!bits || !Array.isArray(labels?.value)) return undefined;
    const type = cellOf(beside('variable_type')?.value);
    const isPacked = (beside('sample_packed')?.value ?? true) === true;
    return {
      format: 'dimod SampleSet',
      parts: { bits, count },
      conventions: {
        tool: DIMOD,
        encoding: type === 'SPIN' ? 'spins' : 'bits',
        fixedLayout: true,
        sites: labels.value.map((label) => Number(cellOf(label) || NaN)),
        ...(isPacked && { packing: 'words', width: labels.value.length }),
      },
    };
  },
};
