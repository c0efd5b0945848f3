import type { Discovery, Quantities } from '../../../src-shared/contract/physics.ts';
import { counted, ifAny } from '../../../src-shared/display.ts';
import { formatSites } from '../../../src-shared/physics/sites.ts';
import {
  entanglementEnergy,
  quantityNotes,
  quantityRows,
  quantityText,
} from '../../../src-shared/runs/quantity-text.ts';
import type { EntropyUnit } from '../../../src-shared/runs/quantity-text.ts';
import { pullsText } from '../../../src-shared/runs/warning-text.ts';
import { print, printTable } from './terminal.ts';

const LEVELS_SHOWN = 8;

export function printQuantities(found: Quantities, unit: EntropyUnit = 'nats'): void {
  const { sites, spectrum } = found;
  if (sites) print(`Of the ${sites.length === 1 ? 'qubit' : 'qubits'} ${formatSites(sites)}\n`);
  printTable(quantityRows(found, unit), [
    {
      header: 'quantity',
      cell: (row) => row.label + (row.unit ? ` (${row.unit})` : ''),
      left: true,
    },
    { header: 'from the fit', cell: ({ fit }) => ifAny(fit, quantityText), left: true },
    { header: 'with no model', cell: ({ direct }) => ifAny(direct, quantityText), left: true },
  ]);
  if (spectrum) {
    print('\nThe largest levels of the density matrix:\n');
    printTable(spectrum.slice(0, LEVELS_SHOWN), [
      { header: 'p', cell: (level) => quantityText(level, 6), left: true },
      {
        header: '−ln p',
        cell: (level) => ifAny(entanglementEnergy(level), (own) => quantityText(own, 6)),
        left: true,
      },
    ]);
  }
  const notes = quantityNotes(found, 'For that, add --thorough.');
  if (notes.length > 0) print();
  for (const note of notes) print(`Note: ${note}`);
}

export function printDiscovery({ pool, threshold, path, strongestLeftOut }: Discovery): void {
  print(`\nDiscovery among ${counted(pool, 'term')}, at ${threshold.toFixed(1)}σ:\n`);
  printTable(
    [...path.entries()],
    [
      { header: 'step', cell: ([k]) => k + 1 },
      { header: 'terms', cell: ([, { terms }]) => terms },
      { header: 'added', cell: ([, { added }]) => pullsText(added, 3), left: true },
      { header: 'dropped', cell: ([, { dropped }]) => pullsText(dropped, 2), left: true },
    ],
  );
  if (strongestLeftOut) print(`\nThe strongest term left out is ${pullsText([strongestLeftOut])}.`);
}
