// Runs the named parts, or all of them: `npm run bench -- evaluation fits`. Nothing else should be running.
import { availableParallelism, cpus } from 'node:os';
import { baseline } from './baseline.ts';

/** Loaded one at a time, so that the first part's memory is its own. */
const PARTS: Record<string, () => Promise<unknown>> = {
  evaluation: async () => (await import('./evaluation.ts')).benchEvaluation(),
  commands: async () => (await import('./commands.ts')).benchCommands(),
  shots: async () => (await import('./magnets.ts')).benchShots(),
  ring: async () => (await import('./magnets.ts')).benchRing(),
  powder: async () => (await import('./magnets.ts')).benchPowder(),
  symmetry: async () => (await import('./magnets.ts')).benchSymmetry(),
  clusters: async () => (await import('./magnets.ts')).benchLargeMagnets(),
  sliders: async () => (await import('./magnets.ts')).benchSliders(),
  discovery: async () => (await import('./discovery.ts')).benchDiscovery(),
  fits: async () => (await import('./fits.ts')).benchSmallFits(),
  large: async () => (await import('./fits.ts')).benchLargeFits(),
  spins: async () => (await import('./spins.ts')).benchSpins(),
  neurons: async () => (await import('./spins.ts')).benchNeurons(),
  chains: async () => (await import('./large-systems.ts')).benchChains(),
  lattices: async () => (await import('./large-systems.ts')).benchLattices(),
  honeycomb: async () => (await import('./large-systems.ts')).benchHoneycomb(),
  fourteen: async () => (await import('./fits.ts')).benchFourteen(),
  sampled: async () => (await import('./fits.ts')).benchSampled(),
  paper: async () => (await import('./paper.ts')).benchPaper(),
  interface: async () => (await import('./interface.ts')).benchInterface(),
  dragging: async () => (await import('./interface.ts')).benchDragging(),
  files: async () => (await import('./files.ts')).benchFiles(),
  pauses: async () => (await import('./pauses.ts')).benchPauses(),
  import: async () => (await import('./import.ts')).benchImport(),
};

const named = process.argv.slice(2).filter((word) => word !== '--full');
const unknown = named.find((name) => !(name in PARTS));
if (unknown) throw new Error(`There is no part "${unknown}": ${Object.keys(PARTS).join(', ')}.`);

const python = (await baseline({ task: 'versions' }))?.text ?? 'no NumPy or SciPy, so no ratios';
console.log(
  `${cpus()[0].model}, ${availableParallelism()} cores; Node ${process.versions.node}; ${python}\n`,
);
console.log('| Work | Measured | Target | |\n|---|---|---|---|');
for (const name of named.length > 0 ? named : Object.keys(PARTS)) await PARTS[name]();
