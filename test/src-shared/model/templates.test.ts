import { expect, it } from 'vitest';
import { parseModelFile } from '../../../src-shared/model/model-file.ts';
import { crystalFieldTerms } from '../../../src-shared/model/point-groups.ts';
import { TEMPLATES, templateText } from '../../../src-shared/model/templates.ts';
import { curvesOf } from '../../support/model-files.ts';

const levelsOf = async (text, values) => (await curvesOf(text, { levels: 17, values }))[0].levels;

function degeneracies(levels) {
  const starts = levels.flatMap((level, n) => (n === 0 || level - levels[n - 1] > 1e-7 ? [n] : []));
  return starts.map((start, k) => (starts[k + 1] ?? levels.length) - start).sort();
}

it.each(TEMPLATES)(
  'the template %s is a model that can be fitted, also with its hints taken up',
  (name) => {
    const text = templateText(name, name === 'lanthanide' ? { pointGroup: 'C3' } : {});
    const withHints = text.replace(/^# (?=\[|\w+ = )/gm, '');
    expect(parseModelFile(withHints)).toMatchObject(
      name === 'ising-chain'
        ? { blocks: [{ file: 'shots.json' }] }
        : { sample: { mass: 12.3 }, blocks: [{ file: 'MvsT.dat' }] },
    );
    for (const version of [text, withHints]) parseModelFile(version).checkUsed([{}]);
  },
);

it('keeps the name of a file as it is', () => {
  const file = 'a "b"\\c\nunit = 1.dat';
  expect(parseModelFile(templateText('dimer', { files: [file] })).blocks[0].file).toBe(file);
});

it('counts the terms of each point group as the tables of crystal fields do', () => {
  const counts = {
    C1: 27,
    C2: 15,
    D2: 9,
    C3: 9,
    C3v: 6,
    S4: 7,
    D4h: 5,
    C6: 5,
    D3h: 4,
    D5d: 4,
    D4d: 3,
    Th: 3,
    Oh: 2,
    Ih: 1,
  };
  for (const [group, count] of Object.entries(counts))
    expect(crystalFieldTerms(group, 7.5), group).toHaveLength(count);
  expect(crystalFieldTerms('C3v', 2.5).map(({ name }) => name)).toEqual(['B20', 'B40', 'B43']);
});

it.each([
  ['Oh', 'Dy3+', [2, 2, 4, 4, 4]],
  ['Oh', 'Ho3+', [1, 2, 2, 3, 3, 3, 3]],
  ['Th', 'Tb3+', [1, 1, 2, 3, 3, 3]],
  ['Ih', 'Dy3+', [4, 6, 6]],
])('%s splits %s as group theory says', async (pointGroup, ion, expected) => {
  const text = templateText('lanthanide', { pointGroup, spins: [ion] });
  expect(degeneracies(await levelsOf(text, { B4: 0.01, B6: 1e-4, B62: 3e-4 }))).toEqual(expected);
});

it('gives a free ion its J and its g', async () => {
  const [{ chi }] = await curvesOf(`unit = "K"\nspins = ["Dy3+"]`, { T: [300] });
  expect(300 * chi[0]).toBeCloseTo(14.17, 2);
});

it('refuses what a template cannot be', () => {
  expect(() => templateText('lanthanide')).toThrow('--point-group');
  expect(() => templateText('lanthanide', { pointGroup: 'C9' })).toThrow('not a point group');
  expect(() => templateText('dimer', { spins: ['0.3'] })).toThrow(/^a spin must be/);
  expect(() => templateText('alternating-chain', { sites: 7 })).toThrow('even number');
});
