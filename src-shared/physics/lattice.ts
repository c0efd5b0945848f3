export const LATTICE_SHAPES = [
  'chain',
  'ring',
  'ladder',
  'grid',
  'triangular',
  'honeycomb',
  'heavy-hex',
  'all-pairs',
] as const;

/**
 * Sites in a plane are numbered row by row. A ladder has two rows, a triangular lattice is a grid with one
 * diagonal, and a honeycomb is a brick wall. Heavy-hex has a site on each rung between its rows too.
 */
export interface Lattice {
  shape: (typeof LATTICE_SHAPES)[number];
  /** Of a lattice in the plane; the squarest that holds the sites by default. */
  rows?: number;
}

export type Bond = readonly [number, number];

/** In units of one bond. */
export interface Place {
  x: number;
  y: number;
}

export function hasRows(shape: Lattice['shape'] | undefined): boolean {
  return (
    shape === 'grid' || shape === 'triangular' || shape === 'honeycomb' || shape === 'heavy-hex'
  );
}

/** How many sites stand in one row. */
export function latticeColumns({ shape, rows }: Lattice, sites: number): number {
  if (shape === 'ladder') return Math.ceil(sites / 2);
  if (!hasRows(shape)) return sites;
  const aspect = { honeycomb: 2, 'heavy-hex': 3 }[shape as string] ?? 1;
  const count = rows ?? Math.max(Math.floor(Math.sqrt(sites / aspect)), 1);
  let columns = Math.ceil(sites / count);
  while (shape === 'heavy-hex' && columns > 1 && heavyHexSize(count, columns - 1) >= sites)
    columns--;
  return columns;
}

export function latticeBonds(lattice: Lattice, sites: number): Bond[] {
  const { shape } = lattice;
  const bonds: Bond[] = [];
  if (shape === 'all-pairs') {
    for (let i = 0; i < sites; i++) for (let j = i + 1; j < sites; j++) bonds.push([i, j]);
    return bonds;
  }
  const columns = latticeColumns(lattice, sites);
  if (shape === 'heavy-hex') {
    const places = latticePlaces(lattice, sites);
    const numbers = new Map(places.map(({ x, y }, site) => [`${x} ${y}`, site]));
    return places.flatMap(({ x, y }, site) =>
      [`${x + 1} ${y}`, `${x} ${y + 1}`].flatMap((key): Bond[] =>
        numbers.has(key) ? [[site, numbers.get(key) ?? 0]] : [],
      ),
    );
  }
  for (let i = 0; i + 1 < sites; i++) if ((i + 1) % columns !== 0) bonds.push([i, i + 1]);
  for (let i = 0; i + columns < sites; i++)
    if (shape !== 'honeycomb' || hasRungBelow(i, columns)) bonds.push([i, i + columns]);
  for (let i = 0; shape === 'triangular' && i + columns + 1 < sites; i++)
    if ((i + 1) % columns !== 0) bonds.push([i, i + columns + 1]);
  if (shape === 'ring' && sites > 2) bonds.push([sites - 1, 0]);
  return bonds;
}

/** Where each site stands, for any shape that has rows. */
export function latticePlaces(lattice: Lattice, sites: number): Place[] {
  const columns = latticeColumns(lattice, sites);
  if (lattice.shape === 'heavy-hex') {
    const places: Place[] = [];
    for (let y = 0; places.length < sites; y++)
      for (let x = 0; x < columns; x++)
        if (y % 2 === 0 || x % 4 === (y - 1) % 4) places.push({ x, y });
    return places.slice(0, sites);
  }
  return Array.from({ length: sites }, (_, site) => {
    const [x, y] = [site % columns, Math.floor(site / columns)];
    if (lattice.shape === 'triangular') return { x: x - y / 2, y: y * Math.sqrt(0.75) };
    if (lattice.shape === 'honeycomb')
      return { x: x * Math.sqrt(0.75), y: 1.5 * y + (hasRungBelow(site, columns) ? 0.5 : 0) };
    return { x, y };
  });
}

function hasRungBelow(site: number, columns: number): boolean {
  return ((site % columns) + Math.floor(site / columns)) % 2 === 0;
}

function heavyHexSize(rows: number, columns: number): number {
  return (
    rows * columns +
    Math.floor(rows / 2) * Math.ceil(columns / 4) +
    Math.floor((rows - 1) / 2) * Math.ceil((columns - 2) / 4)
  );
}
