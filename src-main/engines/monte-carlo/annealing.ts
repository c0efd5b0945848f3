import { mean, sampleVariance } from 'simple-statistics';
import { sum, type Vector } from '../../../src-shared/algebra/vector.ts';
import { Pool } from '../../numerics/pool.ts';
import { spinCouplings } from './spin-system.ts';

interface Annealing {
  couplings: ReturnType<typeof spinCouplings>;
  /** Of the spins. */
  means: Vector;
  /** One for each chain, in equilibrium. */
  starts: readonly Int8Array[];
  /** Each way. */
  steps: number;
  seconds: number;
  seed: number;
}

/**
 * ln Z by annealing from independent spins with the same means, and back. The two mean works bracket it, and
 * lag alike, so their middle is taken. A gap wider than the works' variance explains is hysteresis, and counts as error.
 */
export async function annealedLogZ(
  pool: Pool,
  { couplings, means, starts, steps, seconds, seed }: Annealing,
): Promise<{ value: number; error: number }> {
  const reference = means.map((own) => Math.atanh(own * (1 - 1e-4)));
  const works = await pool.run(
    starts.map((start, chain) => ({
      kind: 'chain',
      couplings,
      reference,
      steps,
      seed: (seed + chain) >>> 0,
      start,
    })),
    seconds,
  );
  const [there, back] = [0, 1].map((way) => works.map((own) => own[way]));
  const variance = (sampleVariance(there) + sampleVariance(back)) / 2;
  const hysteresis = Math.max(mean(back) - mean(there) - variance, 0) / 2;
  return {
    value:
      sum(reference.map((field) => Math.log(2 * Math.cosh(field)))) +
      (mean(there) + mean(back)) / 2,
    error: Math.hypot(Math.sqrt(variance / (2 * starts.length)), hysteresis),
  };
}
