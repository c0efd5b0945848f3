// The files of the Kwiat group's Quantum-Tomography. They define their own kets.
import { attempt, InputError, quote } from '../../../../src-shared/input-error.ts';
import { firstSites } from '../../../../src-shared/physics/sites.ts';
import { parseLiteral } from '../containers/literal.ts';
import { collectPhotons } from '../content/photons.ts';
import type { Coincidence } from '../content/photons.ts';
import { MAX_PHOTONS, MAX_PROJECTORS } from '../../../../src-shared/data/limits.ts';
import type { Mapping, Recogniser } from '../mapping/mapping.ts';
import { atLine } from '../read-context.ts';
import type { ReadContext } from '../read-context.ts';
import { stokesOfKet } from '../shots/basis-arrays.ts';
import { asArray, firstNumbers, shapeOf } from '../tree/as-array.ts';
import { findPart } from '../tree/parts.ts';
import { cellOf, Dict, lineOf, Text } from '../tree/tree.ts';
import type { Tree } from '../tree/tree.ts';
import { onlyPart, partsNamed, soleArray } from './find.ts';

/** One setting of the wave plates. */
interface Setting {
  /** For each photon, its H and V amplitudes as real and imaginary parts in turn. */
  kets: number[][];
  /** The singles, then one coincidence, or with two detectors a photon all 2ⁿ. */
  counts: number[];
  exposure: number;
  line: number;
}

const CORRECTIONS = [
  'window',
  'coincidencewindow',
  'crosstalk',
  'efficiency',
  'relativeefficiency',
];

export const kwiat: Recogniser = {
  needs: 'measurement_states and data, or the rows of tomo_input',
  recognise(root, context, forced): Mapping | undefined {
    const states = onlyPart(partsNamed(root, 'measurementstates'), context);
    const records =
      states && findPart(root, states.path.replace(/measurement_states$/, 'data'))?.value;
    const sole = soleArray(root)?.value;
    const rows =
      onlyPart(partsNamed(root, 'tomoinput'), context)?.value ??
      (sole && (forced || endsInKets(sole)) ? sole : undefined);
    const isJson = states?.value instanceof Dict && Array.isArray(records);
    if (!isJson && shapeOf(rows)?.length !== 2) return undefined;
    const corrections = partsNamed(root, ...CORRECTIONS).some(({ path, value }) =>
      firstNumbers(value).some((x) => x !== 0 && (x !== 1 || /window/i.test(path))),
    );
    return {
      format: 'Kwiat photon tomography',
      notices: corrections
        ? ['Accidentals, crosstalk and the efficiencies of the detectors are not corrected for.']
        : [],
      read(context) {
        context.preview.outcomeEncoding = 'the file’s own kets; H is Z = +1';
        context.qubitOrder({ name: 'Quantum-Tomography', order: 'left' });
        const settings = isJson
          ? records.map((record) => recordSetting(record, states.value as Dict, context))
          : rowSettings(rows ?? null, partsNamed(root, 'intensity')[0]?.value);
        return collectPhotons(settings.flatMap(coincidencesOf), context);
      },
    };
  },
};

function recordSetting(record: Tree, states: Dict, context: ReadContext): Setting {
  const line = lineOf(record) ?? 0;
  return atLine(line, () => {
    const [basis, counts, time, intensity] = [
      'basis',
      'counts',
      'integration_time',
      'relative_intensity',
    ].map((key) => (record instanceof Dict ? record.get(key) : undefined));
    if (!Array.isArray(basis) || !counts)
      throw new InputError('a measurement needs a basis and counts');
    const kets = basis.map(cellOf).map((name) => {
      const ket = states.entries.find(([{ text }]) => text === name)?.[1];
      if (!Array.isArray(ket) || ket.length !== 2)
        throw new InputError(`measurement_states has no ket ${quote(name)}`);
      // JSON has no complex numbers, so they are written as text.
      const amplitudes = asArray(
        ket.map((item) => (item instanceof Text ? parseLiteral(item, context) : item)),
        `the ket ${name}`,
      );
      return [0, 1].flatMap((k) => [amplitudes.re(k), amplitudes.im(k)]);
    });
    return {
      kets,
      counts: asArray(counts, 'counts').head(),
      exposure: Number(time ?? 1) * Number(intensity ?? 1),
      line,
    };
  });
}

/** A row has a time, then the singles and coincidences of one or two detectors a photon, then the kets. */
function photonsInRow(width: number): number | undefined {
  return firstSites(MAX_PHOTONS + 1).find(
    (n) => n > 0 && [3 * n + 2, 2 ** n + 4 * n + 1].includes(width),
  );
}

/** Whether each row of a bare table ends in kets of length 1, some of them superpositions. */
function endsInKets(table: Tree): boolean {
  const [length, width, ...more] = shapeOf(table) ?? [];
  const photons = photonsInRow(width);
  if (!photons || more.length > 0 || length > MAX_PROJECTORS) return false;
  const array = attempt(() => asArray(table, 'the table'));
  if (!array) return false;
  const weight = (at: number): number => array.re(at) ** 2 + array.im(at) ** 2;
  const kets = firstSites(length).flatMap((row) =>
    firstSites(photons).map((k) => (row + 1) * width - 2 * k - 2),
  );
  return (
    kets.every((at) => Math.abs(weight(at) + weight(at + 1) - 1) < 0.01) &&
    kets.some((at) => weight(at) * weight(at + 1) > 0.1)
  );
}

/** Time, singles, coincidences, and then two amplitudes for each photon. */
function rowSettings(rows: Tree, intensity: Tree | undefined): Setting[] {
  const array = asArray(rows, 'tomo_input');
  const [length, width] = array.shape;
  const photons = photonsInRow(width);
  if (!photons)
    throw new InputError(
      `tomo_input has rows of ${width}, which fits no number of photons up to ${MAX_PHOTONS}`,
    );
  const intensities = intensity && firstNumbers(intensity);
  if (intensities && intensities.length !== length)
    throw new InputError(`there are ${intensities.length} intensities for ${length} rows`);
  return firstSites(length).map((index) => {
    const row = array.at(index);
    const first = width - 2 * photons;
    const kets = firstSites(photons).map((k) =>
      [0, 1].flatMap((v) => [row.re(first + 2 * k + v), row.im(first + 2 * k + v)]),
    );
    return {
      kets,
      counts: row.head().slice(1, first),
      exposure: row.re(0) * (intensities ? intensities[index] : 1),
      line: 0,
    };
  });
}

/** A photon's second detector sees the orthogonal ket. The last photon's detector changes fastest. */
function coincidencesOf({ kets, counts, exposure, line }: Setting): Coincidence[] {
  const photons = kets.length;
  const outcomes = counts.length === 2 * photons + 2 ** photons ? 2 ** photons : 1;
  const stokes = kets.map(stokesOfKet).map((vector) => vector.map((x) => x / vector[0]));
  return atLine(line, () => {
    if (outcomes === 1 && counts.length !== photons + 1 && counts.length !== 1)
      throw new InputError(
        `${photons} photons need ${photons + 1} or ${2 * photons + 2 ** photons} counts, and there are ${counts.length}`,
      );
    if (![...stokes.flat(), ...counts].every(Number.isFinite))
      throw new InputError('a ket is zero, or a number is not finite');
    return counts.slice(-outcomes).map((count, outcome) => ({
      projector: stokes.map((vector, k) =>
        vector.map((x, axis) => (axis > 0 && (outcome >> (photons - 1 - k)) & 1 ? -x : x)),
      ),
      count,
      exposure,
      line,
    }));
  });
}
