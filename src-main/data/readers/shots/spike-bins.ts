import { max, min } from 'd3-array';
import { sum } from '../../../../src-shared/algebra/vector.ts';
import { counted } from '../../../../src-shared/display.ts';
import { InputError, listed } from '../../../../src-shared/input-error.ts';
import type { Suggestion } from '../advice/question.ts';
import { checkQubitCount } from '../content/qubit-register.ts';
import { MAX_FILE_BYTES } from '../../../../src-shared/data/limits.ts';
import { NdArray } from '../tree/nd-array.ts';

/** The times at which each neuron fired, under its name. */
export type SpikeTrains = Map<string, number[]>;

function spanOf(trains: SpikeTrains): [first: number, last: number] {
  const lists = [...trains.values()];
  if (!lists.every((times) => times.every(Number.isFinite)))
    throw new InputError('a spike time is not a finite number');
  const [first, last] = [min(lists, (times) => min(times)), max(lists, (times) => max(times))];
  if (first === undefined || last === undefined) throw new InputError('there are no spikes');
  return [first, last];
}

/** Gives a row for each bin and a column for each neuron, with 1 where it fired at least once. */
export function binSpikes(
  trains: SpikeTrains,
  width: number,
): { samples: NdArray; notices: string[] } {
  checkQubitCount(trains.size);
  // A time on an edge belongs to the later bin, even though 0.06 / 0.02 rounds to just below 3.
  const binOf = (time: number): number => Math.floor(Number((time / width).toPrecision(14)));
  const [first, last] = spanOf(trains);
  // Times from a clock that started long before the recording must not give rows of silence.
  const start = first < 0 || first > last / 2 ? binOf(first) : 0;
  const bins = binOf(last) - start + 1;
  if (!(bins * trains.size <= MAX_FILE_BYTES))
    throw new InputError(
      `bins of ${width} give ${bins} samples, which is too many; the width is in the unit of the times`,
    );
  const re = new Uint8Array(bins * trains.size);
  [...trains.values()].forEach((times, neuron) => {
    for (const time of times) re[(binOf(time) - start) * trains.size + neuron] = 1;
  });
  const [from, to] = [start, start + bins].map((edge) => Number((edge * width).toPrecision(14)));
  const names = [...trains.keys()];
  return {
    samples: new NdArray({ name: 'the bins', shape: [bins, trains.size] }, { re }),
    notices: [
      `The times from ${from} to ${to} are cut into ${counted(bins, 'bin')} of width ${width}. A neuron is 1 in a bin where it fired, and 0 elsewhere.`,
      ...(names.every((name, k) => name === String(k))
        ? []
        : [`Qubits 0 and up are the units ${listed(names)}.`]),
    ],
  };
}

/** Suggests a round width at which a neuron fires in about a quarter of the bins. */
export function suggestBin(trains: SpikeTrains): Suggestion[] {
  const [first, last] = spanOf(trains);
  const spikes = sum([...trains.values()].map(({ length }) => length));
  const wanted = ((last - first) * trains.size) / spikes / 4;
  if (!(wanted > 0)) return [];
  const power = Math.floor(Math.log10(wanted));
  const digit = [1, 2, 5, 10].find((round) => 1.5 * round * 10 ** power > wanted);
  const assumes =
    'that width suits your recording (any other may be given, in the unit of the times)';
  return [{ options: { bin: Number(`${digit}e${power}`) }, assumes }];
}
