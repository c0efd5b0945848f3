// How long a live run still needs, judged from its own progress.

import { duration } from '../display.ts';

/** Nothing is said of a stage before it has been watched for this many seconds. */
const LEAST_SECONDS = 2;
/** Progress is never quite even, so the range reaches this factor to either side. */
const SPREAD = 2;

export interface Sighting {
  seconds: number;
  /** What the run is doing. */
  stage: string;
  fraction: number | null;
  /** It is null once the solver has ended. */
  residual: number | null;
}

/** Such as "2 s to 20 s". */
export function durationRange(least: number, most: number): string {
  const [from, to] = [least, most].map((seconds) => Number(seconds.toPrecision(1)));
  if (to <= 1) return 'under a second';
  return from < 1 ? `up to ${duration(to)}` : `${duration(from)} to ${duration(to)}`;
}

export class TimeLeft {
  private readonly tolerance: number;
  private sightings: Sighting[] = [];

  constructor(tolerance: number) {
    this.tolerance = tolerance;
  }

  /** Takes the latest sighting. It gives the time that the present stage still needs, or null if that is unknown. */
  after(now: Sighting): string | null {
    const last = this.sightings.at(-1);
    if (last?.stage !== now.stage) this.sightings = [];
    this.sightings.push(now);
    // The later half of a stage tells more of its pace than its start does.
    const earlier = this.sightings[(this.sightings.length - 1) >> 1];
    const elapsed = now.seconds - earlier.seconds;
    if (now.seconds - this.sightings[0].seconds < LEAST_SECONDS) return null;
    const { done, left } = this.progress(earlier, now);
    const seconds = (elapsed * left) / done;
    return done > 0 && seconds > 0
      ? `${durationRange(seconds / SPREAD, seconds * SPREAD)} left in this stage`
      : null;
  }

  /**
   * The progress that was made between two sightings, and the progress that is still needed. A solver's residual
   * falls about geometrically, so its progress is measured by the logarithm. Any other stage reports its fraction.
   */
  private progress(earlier: Sighting, now: Sighting): { done: number; left: number } {
    if (earlier.residual && now.residual)
      return {
        done: Math.log(earlier.residual / now.residual),
        left: Math.log(now.residual / this.tolerance),
      };
    const [before, after] = [earlier.fraction ?? NaN, now.fraction ?? NaN];
    return { done: after - before, left: 1 - after };
  }
}
