import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  bondsOf,
  withBlock,
  withBond,
  withData,
  withoutBlock,
  withoutBond,
  withParameter,
  withSites,
  withTemplate,
} from '../../../src-shared/model/model-edits.ts';
import { parseModelFile } from '../../../src-shared/model/model-file.ts';
import { templateText } from '../../../src-shared/model/templates.ts';

const TRIANGLE = `# my triangle
unit = "K" # kelvin
spins = [1, 1, 1]
hamiltonian = """
  -2*J1*(S0.S1 + S0.S2)
  - 2*J2*S1.S2 + D*(Sz0^2 + Sz1^2)
"""

[parameters]
J1 = -10 # from DFT
J2 = {value = -5, max = 0}
D.value = 1

[[data]] # first
file = "a.csv"

[[data]]
file = "b.csv"
`;
const comments = (text) => text.match(/#.*/g);
const formulaOf = (text) => parseModelFile(text).hamiltonian.replace(/\s+/g, ' ');
const without = (text, bond) => withoutBond(text, parseModelFile(text), bond);

it('any change to a parameter is read back, and keeps the comments and the other parameters', () => {
  const number = fc.double({ min: -1e6, max: 1e6, noNaN: true }).map((value) => value + 0);
  const changes = fc.tuple(fc.nat(2), number, fc.boolean(), fc.boolean(), fc.boolean());
  const property = fc.property(fc.array(changes, { maxLength: 4 }), (all) => {
    let text = TRIANGLE;
    const { parameters } = parseModelFile(text);
    for (const [j, value, hasMin, hasMax, fixed] of all) {
      const [min, max] = [hasMin ? value - 1 : -Infinity, hasMax ? value + 1 : Infinity];
      parameters[j] = { name: parameters[j].name, value, min, max, fixed };
      text = withParameter(text, parameters[j]);
    }
    expect(parseModelFile(text).parameters).toEqual(parameters);
    expect(comments(text)).toEqual(comments(TRIANGLE));
  });
  fc.assert(property, { seed: 22 });
});

describe('a coupling', () => {
  it.each([
    [[0, 1], '-2*J1*(S0.S2) - 2*J2*S1.S2 + D*(Sz0^2 + Sz1^2)', 'J1,J2,D'],
    [[0, 2], '-2*J1*(S0.S1) - 2*J2*S1.S2 + D*(Sz0^2 + Sz1^2)', 'J1,J2,D'],
    [[1, 2], '-2*J1*(S0.S1 + S0.S2) + D*(Sz0^2 + Sz1^2)', 'J1,D'],
  ])('between %j is removed, with any parameter that only it used', (bond, formula, names) => {
    const text = without(TRIANGLE, bond);
    expect(formulaOf(text)).toBe(formula);
    expect(
      parseModelFile(text)
        .parameters.map(({ name }) => name)
        .join(),
    ).toBe(names);
  });

  it('keeps the sign of the next term when the first is removed', () => {
    expect(formulaOf(without(without(TRIANGLE, [0, 1]), [0, 2]))).toBe(
      '-2*J2*S1.S2 + D*(Sz0^2 + Sz1^2)',
    );
  });

  it('is added with a parameter of its own, and removed again', () => {
    const four = withSites(TRIANGLE, [1, 1, 1, 'Cu2+']);
    const joined = withBond(four, parseModelFile(four), [2, 3]);
    expect(bondsOf(parseModelFile(joined))).toContainEqual([2, 3]);
    expect(without(joined, [2, 3])).toBe(four);
  });

  it('that is part of a sum is left alone, with the reason', () => {
    expect(() => without(templateText('ring'), [0, 1])).toThrow('part of a sum');
  });
});

it('writes the options of a preview as a block that is read with the same options', () => {
  const options = { range: { T: [2, 50] }, columns: { T: '1', chiT: 'my "χT"' }, valueError: '1%' };
  const file = 'C:\\odd "name"].dat';
  const text = withData(templateText('dimer'), file, {
    ...options,
    mass: 18.4,
    diamagnetism: -2e-4,
  });
  expect(parseModelFile(text)).toMatchObject({
    sample: { mass: 18.4, diamagnetism: -2e-4 },
    blocks: [{ file, options }],
  });
  const files = (model) => parseModelFile(model).blocks.map((block) => block.file);
  expect(files(withoutBlock(withBlock(text, 'm.csv', {}), 0))).toEqual(['m.csv']);
});

it('keeps the data and the sample under another template', () => {
  const text = withTemplate(
    withData(templateText('dimer'), 'a.dat', { mass: 3 }),
    templateText('ion'),
  );
  expect(parseModelFile(text)).toMatchObject({
    spins: [1.5],
    sample: { mass: 3 },
    blocks: [{ file: 'a.dat' }],
  });
});
