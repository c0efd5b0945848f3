import { expect, it } from 'vitest';
import { TimeLeft } from '../../src-shared/runs/time-left.ts';

const watch = (sightings) => {
  const pace = new TimeLeft(1e-9);
  return sightings.map((own, seconds) =>
    pace.after({ seconds, stage: 'Fitting', fraction: null, residual: null, ...own }),
  );
};

it('follows a residual that falls by a decade in a second', () => {
  const said = watch([0, 1, 2, 3, 4, 5].map((k) => ({ residual: 10 ** -k })));
  expect([said[1], said[5]]).toEqual([null, '2 s to 8 s left in this stage']);
});

it('follows a fraction, and starts again with each stage', () => {
  const stage = (name, fraction) => ({ stage: name, fraction });
  const said = watch(
    [0, 0.01, 0.02, 0.03].map((done) => stage('Errors', done)).concat(stage('Checks', 0.5)),
  );
  expect(said.slice(3)).toEqual(['50 s to 3.3 min left in this stage', null]);
});

it('says nothing of a solver that makes no progress', () => {
  expect(watch([1, 1, 2, 3].map((residual) => ({ residual }))).at(-1)).toBeNull();
});
