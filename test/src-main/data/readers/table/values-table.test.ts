import { describe, expect, test } from 'vitest';
import { data, notices, problem, read, values } from '../reading.ts';

const WITH_ERRORS = [
  { term: 'X0 Y2', value: 0.31, error: 0.02 },
  { term: 'Z1', value: -0.5, error: 0.01 },
];
const BARE = WITH_ERRORS.map(({ term, value }) => ({ term, value }));

describe('tables of values', () => {
  test.each([
    'term,value,error\nX0 Y2,0.31,0.02\nZ1,-0.5,0.01\n',
    'pauli\texpectation\tstd_err\nXIY\t0.31\t0.02\nIZI\t-0.5\t0.01',
    'Sigma;Mean;Observable\n0,02;0,31;x0*y2\n0,01;-0,5;z1',
    'X0Y2,0.31,0.02\nZ1,-5e-1,1E-2',
    'X0 Y2 0.31 0.02\nZ1 -0.5 0.01',
    'X0 Y2 0,31 0,02\nZ1 -0,5 0,01',
    '# error value term\n0.02 0.31 X_Y\n0.01 -0.5 _Z_',
    ',term,value,error\n0,X0 Y2,0.31,0.02\n1,Z1,-0.5,0.01',
    '    term  value  error\n0  X0 Y2   0.31   0.02\n1     Z1  -0.50   0.01',
    '| term | value | error |\n|---|---|---|\n| X0 Y2 | 0.31 | 0.02 |\n| Z1 | -0.5 | 0.01 |',
    'term,value\nX(0) @ Y(2),0.31 ± 0.02\n[Z1],-0.5+/-0.01',
    'term,mu,value,error\nX0 Y2,7,0.31,0.02\nZ1,8,-0.5,0.01',
    '# ln Z = 2.1, entropy 1.9\n# engine: exact\nterm,value,error\nX0 Y2,0.31,0.02 # good\nZ1,-0.5,0.01',
    'Mean values, run 5\nT = 300 K\n\nterm,value,error\nX0 Y2,0.31,0.02\nterm,value,error\nZ1,-0.5,0.01',
    '[{"term": "X0 Y2", "value": 0.31, "error": 0.02}, {"error": 0.01, "term": "Z1", "value": -0.5}]',
    '{"term": "X0 Y2", "value": 0.31, "error": 0.02}\n{"term": "Z1", "value": -0.5, "error": 0.01}',
    '{"XIY": [0.31, 0.02], "IZI": [-0.5, 0.01]}',
    '{"XIY": {"mean": 0.31, "sem": 0.02}, "IZI": {"mean": -0.5, "sem": 0.01}}',
    '{"terms": ["X0 Y2", "Z1"], "values": [0.31, -0.5], "errors": [0.02, 0.01], "note": "x"}',
    '{"term": {"0": "X0 Y2", "1": "Z1"}, "value": {"0": 0.31, "1": -0.5}, "error": {"0": 0.02, "1": 0.01}}',
  ])('reads values with errors from %j', (text) => {
    expect(values(text)).toEqual(WITH_ERRORS);
  });

  test.each([
    '{"XIY": 0.31, "IZI": -0.5}',
    "{'XIY': np.float64(0.31), 'IZI': (-0.5+0j),}",
    '{"device": "ions", "values": {"X0 Y2": 0.31, "Z1": -0.5}}',
    '[["XIY", 0.31], ["IZI", -0.5]]',
    'Results of Monday\n\n{"XIY": 0.31, "IZI": -0.5}',
    '# value term\n0.31 X0 Y2\n-0.5 Z1',
    '{"logZ": 2, "entropy": 1, "engine": {"name": "exact"}, "warnings": [], "terms": [{"term": "X0 Y2", "mu": 1, "value": 0.31}, {"term": "Z1", "mu": 2, "value": -0.5}]}',
    'term,value\nIII,1\nXIY,0.31\nIZI,-0.5',
    'Messgröße,Ergebnis\nX0 Y2,0.31\nZ1,-0.5',
  ])('reads values without errors from %j', (text) => {
    expect(values(text)).toEqual(BARE);
  });

  test('takes bare labels from the left with a notice, and from the right on request', () => {
    expect(notices('term,value\nXYI,0.3')).toContain('--qubit-order right');
    expect(data('term,value\nXYI,0.3')).toEqual({
      kind: 'values',
      qubits: 3,
      values: [{ term: 'X0 Y1', value: 0.3 }],
    });
    expect(values('term,value\nXYI,0.3', { qubitOrder: 'right' })[0].term).toBe('Y1 X2');
    expect(notices('term,value\nX0,0.3', { qubitOrder: 'right' })).toContain('makes no difference');
  });

  test('keeps our own spelling, and values that no state can give', () => {
    expect(values('term,value\nX5 Y0,1.01\n0.5 X0 X1 + 0.5 Y0 Y1,-3\nXX - 2*YZ,0')).toEqual([
      { term: 'X5 Y0', value: 1.01 },
      { term: '0.5 X0 X1 + 0.5 Y0 Y1', value: -3 },
      { term: 'X0 X1 - 2 Y0 Z1', value: 0 },
    ]);
  });

  test('does not mistake values or labels for outcomes or polarisations', () => {
    expect(values('XX,1\nYY,-1').map(({ value }) => value)).toEqual([1, -1]);
    expect(values('run,port,label,value,counts\n1,H,XY,0.6,400')[0].error).toBeCloseTo(0.04, 14);
  });

  test('combines repeated measurements by their errors', () => {
    const text = 'term,value,error\nX0 Y1,0.3,0.03\nZ0,0.1,0.1\nY1 X0,0.4,0.04';
    const [combined, other] = values(text);
    expect(combined.value).toBeCloseTo(0.336, 14);
    expect(combined.error).toBeCloseTo(0.024, 14);
    expect(other.term).toBe('Z0');
    expect(notices(text)).toContain('Repeated measurements of X0 Y1');
    expect(values('{"Y0": 0.25, "Y0": 0.75}')).toEqual([{ term: 'Y0', value: 0.5 }]);
  });

  test('turns shots into errors that stay positive when every shot agrees', () => {
    const [usual, certain] = values('term,value,shots\nY0,0.6,400\nZ1,-1,400');
    expect(usual.error).toBeCloseTo(0.04, 14);
    expect(certain.error).toBeCloseTo(2 / 402, 4);
  });

  test('asks which column is the value, and takes the error that belongs to it', () => {
    const text = 'term,mean,std_err,raw_mean,raw_std_err\nY0,0.5,0.02,0.4,0.01';
    expect(read(text)).toMatchObject({
      problem: expect.stringMatching(/"mean", "raw_mean".*--column value=mean/),
      preview: { columns: { headers: ['term', 'mean', 'std_err', 'raw_mean', 'raw_std_err'] } },
    });
    expect(values(text, { columns: { value: 'mean' } })).toEqual([
      { term: 'Y0', value: 0.5, error: 0.02, raw: 0.4 },
    ]);
    expect(values(text, { columns: { value: '4' } })).toEqual([
      { term: 'Y0', value: 0.4, error: 0.01 },
    ]);
    expect(values(text, { columns: { value: '4', error: null } })).toEqual([
      { term: 'Y0', value: 0.4 },
    ]);
  });

  test('asks for the decimal mark only where nothing in the table settles it', () => {
    expect(problem('term;value\nX0 + Y1;1,234')).toContain('--decimal');
    expect(values('term;value\nX0 + Y1;1,234', { decimal: 'comma' })[0].value).toBe(1.234);
    expect(values('term;value\nX0 + Y1;1,234\nZ0;0,5')[0].value).toBe(1.234);
  });

  test.each([
    ['', /line 1: the file is empty/],
    ['term,value\n', /line 1: .*no rows/],
    ['term,value\nX0,0.1\nQ1,0.2', /line 3: unknown letter "Q"/],
    ['Q1,0.2\nX0,0.1', /line 1: unknown letter "Q"/],
    ['XQZ,0.2\nXXZ,0.1', /line 1: unknown letter "Q"/],
    ['term,value\nX0 Z0,0.2', /line 2: qubit 0 is repeated/],
    ['term,value\n\n# note\nX0,NaN', /line 4: .*"NaN" is not a finite number/],
    ['term,value\nX0,1e999', /line 2: .*too large/],
    ['term,value\nX0,0.3abc', /line 2: .*not a number/],
    ['term,value\nX0,', /line 2: the value is missing/],
    ['X0,n/a\nX1,0.3', /line 1: .*not a number/],
    ['term,value,error\nX0,0.1,-0.01', /line 2: the error -0.01 is negative/],
    ['term,value\nX10000,0.1', /line 2: too many qubits/],
    ['pauli,qubits,value\nXZ,2 5,0.1', /line 1: .*write each term whole/],
    ['term,value\nX-1,0.1', /line 2: a number has no Pauli operator/],
    ['term,value\nX0,abc\nterm,value\nY0,0.1', /line 2: .*not a number/],
    ['term,value\nII,0.9', /line 2: the identity/],
    ['term,value\nXY,0.1\nXYZ,0.2', /line 3: "XYZ" has 3 letters/],
    ['term,value\nX0,0,31', /line 2: .*decimal commas/],
    ['X0,0,31\nY0,0,25', /line 1: .*--column shots=3/],
    ['term;value\nX0;0,31\nY0;0.25', /line 3: .*decimal comma/],
    ['term,value\nX0,(0.3+0.1j)', /line 2: .*imaginary/],
    ['term,value\n"X0,0.3\nY0,0.1', /line 2: .*never closed/],
    ['{\n"XY": 0.1,\n"XQ": 0.2}', /line 3: unknown letter "Q"/],
    ['{\n"XY": 0.1,\n"ZZ": NaN}', /line 3: .*not a finite number/],
    ['{\n"XY": 0.1\n"ZZ": 0.2}', /line 3: expected ","/],
    ['{"terms": ["X0", "Y0"],\n"values": [0.1]}', /line 2: .*do not pair up/],
  ])('refuses %j', (text, cause) => {
    expect(problem(text)).toMatch(/^lab\.dat, line/);
    expect(problem(text)).toMatch(cause);
  });
});
