import { describe, expect, it } from 'vitest';
import { chooseEngine as choose } from '../../../src-main/engines/index.ts';
import { familyModel } from '../../../src-shared/physics/families.ts';
import { termSet } from '../../../src-shared/physics/term-sets.ts';
import { pauliModel } from '../../support/jobs.ts';

describe('chooseEngine', () => {
  const chooseEngine = (model, name) => choose({ model, beta: 1, engine: { name } });
  const grid = (qubits) => familyModel('xyz', qubits, 0, { shape: 'grid' });

  it.each([
    [familyModel('local1d', 14, 0), 'exact'],
    [familyModel('local1d', 15, 0), 'windows'],
    [familyModel('xyz', 24, 0, { shape: 'ladder' }), 'windows'],
    [grid(16), 'sampled'],
    [grid(25), 'windows'],
    [grid(100), 'windows'],
    [familyModel('tfim', 127, 0, { shape: 'heavy-hex' }), 'windows'],
    [pauliModel(100, termSet('grid', 100, ['Z'])), 'monte-carlo'],
    [pauliModel(24, ['Z0 Z13', 'Z23']), 'classical'],
    [pauliModel(25, ['Z0 Z1', 'Z24']), 'windows'],
  ])('picks for model %#', (model, engine) => {
    expect(chooseEngine(model, 'auto')).toBe(engine);
  });

  it('says what would fit', () => {
    expect(() => chooseEngine(familyModel('xyz', 23, 0, { shape: 'all-pairs' }), 'auto')).toThrow(
      /too many qubits.*What fits: .*any terms, on up to 22/,
    );
    expect(() => chooseEngine(grid(16), 'exact')).toThrow('These engines fit: windows, sampled');
    expect(() => chooseEngine(grid(4), 'classical')).toThrow('only terms made of Z');
  });
});
