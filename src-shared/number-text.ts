const ERROR_DIGITS = 2;
const DIGITS_WITHOUT_ERROR = 10;
const DOUBLE_DIGITS = 17;

/**
 * The error to two significant digits, and the value to the same decimal place. Very large and
 * very small pairs share an exponent. Without a positive error, the value keeps ten digits.
 */
export function roundToError(
  value: number,
  error: number | null,
): { value: string; error: string } {
  if (error === null || !(error > 0) || !Number.isFinite(error) || !Number.isFinite(value)) {
    return {
      value: String(Number(value.toPrecision(DIGITS_WITHOUT_ERROR))),
      error: String(error ?? ''),
    };
  }
  const rounded = error.toExponential(ERROR_DIGITS - 1);
  const lastPlace = exponentOf(rounded) - (ERROR_DIGITS - 1);
  const leading = exponentOf(Math.max(Math.abs(value), Number(rounded)).toExponential());
  if (leading - lastPlace >= DOUBLE_DIGITS) return { value: String(value), error: rounded };
  const exponent = leading < -5 || leading > 6 ? leading : 0;
  const write = (x: number): string =>
    toPlace(shift(x, -exponent), lastPlace - exponent) + (exponent === 0 ? '' : `e${exponent}`);
  return { value: write(value), error: write(Number(rounded)) };
}

function exponentOf(exponential: string): number {
  return Number(exponential.split('e')[1]);
}

/** x · 10^places, done on the digits so that it neither rounds nor overflows on the way. */
function shift(x: number, places: number): number {
  const [digits, exponent] = x.toExponential().split('e');
  return Number(`${digits}e${Number(exponent) + places}`);
}

function toPlace(x: number, place: number): string {
  const text = place <= 0 ? x.toFixed(-place) : String(Math.round(x / 10 ** place) * 10 ** place);
  return Number(text) === 0 ? text.replace('-', '') : text;
}
