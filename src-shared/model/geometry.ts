// The sites of a model file: their spins, where they are, and which of them are bonded.
import { z } from 'zod';
import { counted } from '../display.ts';
import { listed } from '../input-error.ts';
import {
  type Bond,
  hasRows,
  type Lattice,
  LATTICE_SHAPES,
  latticeBonds,
} from '../physics/lattice.ts';
import { MAX_QUBITS } from '../physics/limits.ts';
import { type Ion, ionNamed, IONS } from './ions.ts';
import { MAX_PRODUCTS, MAX_SPIN } from './limits.ts';
import { TomlValue } from './toml-table.ts';

export interface Geometry {
  spins: readonly number[];
  /** For each site, the ion that it was named as, if any. */
  ions: readonly (Ion | undefined)[];
  lattice?: Lattice;
  bonds?: readonly Bond[];
  positions?: readonly (readonly number[])[];
}

export function geometryOf(file: TomlValue): Geometry {
  const [givenSpins, givenSites, givenPositions] = ['spins', 'sites', 'positions'].map((key) =>
    file.get(key),
  );
  const sites = givenSites?.as(
    z.int().min(1).max(MAX_QUBITS),
    `a whole number from 1 to ${MAX_QUBITS.toLocaleString('en')}`,
  );
  const spins =
    givenSpins?.items?.map(spinOf) ??
    Array<number>(sites ?? givenPositions?.items?.length ?? 1).fill(
      givenSpins ? spinOf(givenSpins) : 0.5,
    );
  if (spins.length === 0 || spins.length > MAX_QUBITS)
    throw (givenSpins ?? givenPositions ?? file).error(
      `a model needs from 1 to ${MAX_QUBITS.toLocaleString('en')} sites`,
    );
  if (givenSites && sites !== spins.length)
    throw givenSites.error(
      `spins lists ${counted(spins.length, 'site')}, so remove sites or give a single spin`,
    );
  const positions = givenPositions?.as(
    z.array(z.array(z.number()).length(3)).length(spins.length),
    `a list of one [x, y, z] for each of the ${counted(spins.length, 'site')}`,
  );
  const ions = spins.map((_, site) =>
    ionNamed(String((givenSpins?.items?.[site] ?? givenSpins)?.scalar)),
  );
  return { spins, ions, positions, ...bondsOf(file, spins.length) };
}

function spinOf(given: TomlValue): number {
  const halves = /^(\d+)\/2$/.exec(String(given.scalar));
  const spin = halves
    ? Number(halves[1]) / 2
    : (ionNamed(String(given.scalar))?.spin ?? given.scalar);
  if (typeof spin === 'number' && Number.isInteger(2 * spin) && spin > 0 && spin <= MAX_SPIN)
    return spin;
  throw given.error(
    `a spin must be one of 0.5, 1, 1.5 and so on, up to ${MAX_SPIN}, or an ion: ${listed(
      IONS.map(({ name }) => name),
      40,
    )}`,
  );
}

function bondsOf(file: TomlValue, sites: number): Pick<Geometry, 'lattice' | 'bonds'> {
  const [shape, rows, pairs] = ['lattice', 'rows', 'bonds'].map((key) => file.get(key));
  if (shape && pairs) throw pairs.errorAtKey('give either lattice or bonds, and not both');
  const lattice = shape && {
    shape: shape.oneOf(LATTICE_SHAPES),
    rows: rows?.as(z.int().min(1).max(sites), `a whole number from 1 to ${sites}`),
  };
  if (rows && !hasRows(lattice?.shape))
    throw rows.errorAtKey('rows goes with lattice = "grid", or another lattice in the plane');
  if (shape && lattice?.shape === 'all-pairs' && sites ** 2 / 2 > MAX_PRODUCTS)
    throw shape.error(
      `all pairs of ${sites} sites are more than the ${MAX_PRODUCTS.toLocaleString('en')} terms that a model may hold`,
    );
  if (lattice) return { lattice, bonds: latticeBonds(lattice, sites) };
  pairs?.as(z.array(z.unknown()), 'a list of pairs of sites, such as [[0, 1], [1, 2]]');
  const site = z
    .int()
    .min(0)
    .max(sites - 1);
  const bond = z.tuple([site, site]).refine(([i, j]) => i !== j);
  return {
    bonds: pairs?.items?.map((item) =>
      item.as(bond, `pairs of different sites, which are numbered from 0 to ${sites - 1}`),
    ),
  };
}
