import type { ValuesData } from '../../../src-shared/contract/data.ts';
import type { Warning } from '../../../src-shared/contract/warning.ts';
import { InputError, quote } from '../../../src-shared/input-error.ts';
import { factorCovariance } from './covariance.ts';

/** As shares of a variance: what arithmetic leaves, and what a matrix printed to three digits does. */
const ROUNDING = { arithmetic: 1e-7, printed: 0.011 };

/** Refuses a matrix that is no covariance, under which errors would come out too small, or 0. */
export function withSoundCovariance(
  data: ValuesData,
  warn: (warning: Warning) => void,
): ValuesData {
  const { values, covariance } = data;
  if (!covariance) return data;
  if ([covariance, ...covariance].some(({ length }) => length !== values.length))
    throw new InputError(
      `the covariance must be ${values.length} × ${values.length}, like the values`,
    );
  const variances = Float64Array.from(covariance, (row, i) => row[i]);
  const refuse = (cause: string): never => {
    throw new InputError(`the covariance is not ${cause}`);
  };
  covariance.forEach((row, i) => {
    if (row[i] < 0)
      refuse(`positive semidefinite: the variance of ${quote(values[i].term)} is ${row[i]}`);
    for (let j = 0; j < i; j++) {
      const bound = Math.sqrt(variances[i] * variances[j]);
      const pair = (): string => `${quote(values[j].term)} and ${quote(values[i].term)}`;
      if (Math.abs(row[j] - covariance[j][i]) > ROUNDING.printed * bound)
        refuse(`symmetric: it has both ${covariance[j][i]} and ${row[j]} for ${pair()}`);
      if (Math.abs(row[j]) > (1 + ROUNDING.printed) * bound)
        refuse(`positive semidefinite: the correlation of ${pair()} is outside −1 to 1`);
    }
  });
  const rows = covariance.map((row, i) =>
    Float64Array.from(row, (entry, j) => (entry + covariance[j][i]) / 2),
  );
  const { shift } = factorCovariance({ variances, rows });
  if (shift > ROUNDING.printed)
    refuse('positive semidefinite: it gives some sum of the values a negative variance');
  const share = shift > ROUNDING.arithmetic ? shift : 0;
  if (share > 0) warn({ code: 'covariance-rounded', share });
  return { ...data, covariance: rows.map((row, i) => [...row.with(i, row[i] * (1 + share))]) };
}
