import { addMultiple, setImaginary } from './runs';

/** to += weight · S · from, for a sparse S with `count` entries. `im` is 0 where S is real. */
export function addSparseProduct(
  rows: usize,
  columns: usize,
  re: usize,
  im: usize,
  count: i32,
  weight: f64,
  from: usize,
  to: usize,
  width: i32,
  stride: usize,
  imaginaryOffset: usize,
): void {
  setImaginary(imaginaryOffset);
  for (let k = 0; k < count; k++)
    addMultiple(
      to + load<i32>(rows + k * 4) * stride,
      weight * load<f64>(re + k * 8),
      im === 0 ? 0 : weight * load<f64>(im + k * 8),
      from + load<i32>(columns + k * 4) * stride,
      1,
      width,
    );
}
