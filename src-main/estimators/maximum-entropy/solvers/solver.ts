import type { SolverSettings } from '../../../../src-shared/contract/experiment.ts';
import type { Point, Problem } from './problem.ts';

/** Yields one point an iteration, and returns if it can do no better. The driver stops it. */
export type Solver = (problem: Problem, start: Point, settings: SolverSettings) => Steps;

export type Steps = AsyncGenerator<Point, void>;
