import type { Quantities, Quantity } from '../../src-shared/contract/physics.ts';
import { writeCsv } from '../../src-shared/write-csv.ts';
import type { CsvCell } from '../../src-shared/write-csv.ts';
import { quantityRows } from '../../src-shared/runs/quantity-text.ts';
import type { EntropyUnit } from '../../src-shared/runs/quantity-text.ts';

/** Every digit, and each level of the spectrum. */
export function quantitiesCsv(found: Quantities, unit: EntropyUnit): string {
  const cells = (own: Quantity | null): CsvCell[] => [own?.value ?? null, own?.error ?? null];
  return writeCsv(
    ['quantity', 'unit', 'value', 'error', 'direct', 'direct_error'],
    [
      ...quantityRows(found, unit).map((row) => [
        row.label,
        row.unit,
        ...cells(row.fit),
        ...cells(row.direct),
      ]),
      ...(found.spectrum ?? []).map((level, k) => [
        `Level ${k}`,
        null,
        ...cells(level),
        null,
        null,
      ]),
    ],
  );
}
