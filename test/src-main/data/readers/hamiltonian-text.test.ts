import { describe, expect, test } from 'vitest';
import { parseHamiltonianText } from '../../../../src-main/data/readers/hamiltonian-text.ts';
import { accepted, model, notices, problem } from './reading.ts';

const LOPSIDED = {
  kind: 'pauli',
  qubits: 3,
  terms: [
    { term: 'X0 Z1', mu: 0.5 },
    { term: 'Y2', mu: -0.25 },
  ],
};

describe('Hamiltonians', () => {
  test.each([
    ['coefficients', 'term,mu\nX0 Z1,0.5\nY2,-0.25'],
    ['coefficients', 'coefficient pauli\n0.5 XZI\n-0.25 IIY'],
    [
      'coefficients',
      '{"id": 3, "residual": 0, "history": [], "terms": [{"term": "X0 Z1", "mu": 0.5, "error": null, "target": 0.1, "fitted": 0.1}, {"term": "Y2", "mu": -0.25, "error": null, "target": 0.2, "fitted": 0.2}]}',
    ],
    ['coefficients', '{"hamiltonian": {"XZI": 0.5, "IIY": -0.25}}'],
    ['sum', '0.5 X0 Z1 - 0.25 Y2'],
    ['sum', 'H = 0.5*X0*Z1 − 2.5e-1·Y2'],
    ['sum', 'Transverse model\n0.5 X0 Z1\n-0.25 Y2\n'],
    ['sum', '0.25 X0 Z1 +\n0.25 (Z1 X0 - Y2)'],
    ['sum', '0.5 * XZI\n- 0.25 * IIY'],
    ['Qiskit', "SparsePauliOp(['IZX', 'YII'],\n              coeffs=[ 0.5 +0.j, -0.25+0.j])"],
    ['Qiskit', "[('IZX', np.complex128(0.5+0j)), ('YII', np.complex128(-0.25+0j))]"],
    ['Qiskit', "[('IZX', (0.5+0j)), ('YII', (-0.25-0j))]"],
    ['Qiskit', "[('IZX', 0.5), ('-YII', 0.25)]"],
    [
      'Qiskit',
      'SparsePauliOp.from_sparse_list([("ZX", [1, 0], 0.5), ("Y", [2], -0.25)], num_qubits=3)',
    ],
    ['OpenFermion', 'QubitOperator:\n0.5 [X0 Z1] +\n(-0.25+0j) [Y2]'],
    ['OpenFermion', '(0.5+0j) [X0 Z1] + -0.25 [Y2]'],
    ['OpenFermion', '  (0.5) [X0 Z1]\n+ (-0.25) [Y2]'],
    ['PennyLane', '0.5 * (X(0) @ Z(1)) + -0.25 * Y(2)'],
    ['PennyLane', '(\n    0.5 * (X(0) @ Z(1))\n  + -0.25 * (I(0) @ Y(2))\n)'],
    ['PennyLane', '0.5 * qml.PauliX(wires=[0]) @ qml.PauliZ(1) - 0.25 * qml.Y(2)'],
    ['Cirq', '0.500*X(q(0))*Z(q(1))-0.250*Y(q(2))'],
  ])('reads %s from %j', (format, text) => {
    expect(model(text)).toEqual(LOPSIDED);
    expect(accepted(text).preview.format).toContain(format);
  });

  test.each([
    '+X_Z_\n-_Y__',
    '+X0*Z2*I3\n-Y1',
    'stim.PauliString("+X_Z_")\nstim.PauliString("-_Y__")',
  ])('reads Stim from %j', (text) => {
    expect(model(text)).toEqual({
      kind: 'pauli',
      qubits: 4,
      terms: [
        { term: 'X0 Z2', mu: 1 },
        { term: 'Y1', mu: -1 },
      ],
    });
  });

  test.each([
    '2 [] +\n1 [Y0]',
    '2.000*I+1.000*Y(q(0))',
    '2 * I(0) + Y(0)',
    '2 + Y0',
    'term,mu\n2 I,1\nY0,1',
  ])('keeps the identity of %j as a fixed offset', (text) => {
    expect(model(text).terms).toEqual([
      { term: 'I', mu: 2, fixed: true },
      { term: 'Y0', mu: 1 },
    ]);
  });

  test("keeps the signs and exponents that HamLib's helper script lost", () => {
    expect(
      model('-0.5 [X0] +\n1e-05 [Y1] +\n(-1.5e-07+0j) [Z2]').terms.map(({ mu }) => mu),
    ).toEqual([-0.5, 1e-5, -1.5e-7]);
  });

  test.each([
    'X0 Y1\nZ2\nX0 + X1\n',
    'term\nX0 Y1\nZ2\nX0 + X1',
    'XYI\nIIZ\nXII + IXI',
    '["X0Y1", "Z2", "X0 + X1"]',
  ])('reads a list of terms from %j', (text) => {
    expect(model(text).terms).toEqual([{ term: 'X0 Y1' }, { term: 'Z2' }, { term: 'X0 + X1' }]);
  });

  test('reads one run of our export, and will not add several together', () => {
    const text = [
      'run,name,term,mu,error,engine_error,true_mu,target,target_error,raw_target,fitted,fixed,unbounded,beta',
      '1,"Chain, ""cold""\n# 2",\'-X0 + Y1,0.5,0.1,,0.4,0.2,0.01,,0.2,false,false,2',
      '1,"Chain, ""cold""\n# 2",Z1,-1,,,,,,,,true,false,2',
      '2,HV,Z1,3,,,,,,,,false,false,1',
    ].join('\n');
    const where = { column: 'run', equals: '1' };
    expect(problem(text)).toMatch(/line 6: .*--where run=1/);
    expect(model(text, { where }).terms).toEqual([
      { term: '-X0 + Y1', mu: 0.5 },
      { term: 'Z1', mu: -1, fixed: true },
    ]);
    expect(notices(text, { where })).toContain('β = 2');
  });

  test('parses typed text', () => {
    expect(parseHamiltonianText('0.5 X0 Z1 − 0.25 Y2')).toEqual(LOPSIDED);
    expect(() => parseHamiltonianText('0.5 X0 +')).toThrow('cut short');
  });

  test.each([
    [
      "SparsePauliOp(['IX', 'ZI', ..., 'YY'],\n coeffs=[1.+0.j, ..., 2.+0.j])",
      /line 1: .*cut short/,
    ],
    ["SparsePauliOp(['IX', 'ZI'],\n coeffs=[1.+0.j])", /2 labels and 1 coefficients/],
    ["[('IX', 1),\n ('ZI', (0.5+0.1j))]", /line 2: .*imaginary/],
    ['0.5 [X0] +\n...\n0.1 [Y1]', /line 2: .*cut short/],
    ['0.5 [X0] +\n0.1 [Y1] +\n', /line 2: .*cut short/],
    ['0.5 [X0] +\n0.25j [Y1]', /line 2: .*imaginary/],
    ['0.5 [X0] +\n0.25 [Y1] junk', /line 2: .*"junk"/],
    ['0.5 [X0] +\nnan [Y1]', /line 2: .*not a finite number/],
    ['0.5 [1^ 0]', /fermion/],
    ['1.000*X(q(0, 1))', /grid position/],
    ["0.5 * X('a')", /not a name/],
    ['0.5 * (X(0) @ Y(0))', /qubit 0 is repeated/],
    ['0,5 X0\n0,25 Y2', /line 1: write decimals with a point/],
    ['+iX_Z', /imaginary/],
    ['0.5 X0 + 0.3 Q1', /line 1: unknown letter "Q"/],
    ['X0\nQ1\nZ2', /line 2: unknown letter "Q"/],
    ['XQZ\nXYZ', /line 1: unknown letter "Q"/],
    ['term,mu\nX0,1\nY0,', /line 3: the coefficient is missing/],
  ])('refuses %j', (text, cause) => {
    expect(problem(text)).toMatch(cause);
  });
});
