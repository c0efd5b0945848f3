export const LATTICE_SHAPES = ['chain', 'ring', 'ladder', 'grid', 'all-pairs'] as const;

/** Sites of a ladder or grid are numbered row by row. A ladder has two rows. */
export interface Lattice {
  shape: (typeof LATTICE_SHAPES)[number];
  /** Of a grid; the squarest that holds the sites by default. */
  rows?: number;
}

export type Bond = readonly [number, number];

/** How many sites stand in one row of the drawing. */
export function latticeColumns({ shape, rows }: Lattice, sites: number): number {
  if (shape === 'ladder') return Math.ceil(sites / 2);
  if (shape === 'grid') return Math.ceil(sites / (rows ?? Math.floor(Math.sqrt(sites))));
  return sites;
}

export function latticeBonds(lattice: Lattice, sites: number): Bond[] {
  const bonds: Bond[] = [];
  if (lattice.shape === 'all-pairs') {
    for (let i = 0; i < sites; i++) for (let j = i + 1; j < sites; j++) bonds.push([i, j]);
    return bonds;
  }
  const columns = latticeColumns(lattice, sites);
  for (let i = 0; i + 1 < sites; i++) if ((i + 1) % columns !== 0) bonds.push([i, i + 1]);
  for (let i = 0; i + columns < sites; i++) bonds.push([i, i + columns]);
  if (lattice.shape === 'ring' && sites > 2) bonds.push([sites - 1, 0]);
  return bonds;
}
