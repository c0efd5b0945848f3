import {
  ENTRY_BYTES,
  coefficients,
  correlations,
  exponentGroups,
  exponentStrings,
  factors,
  groups,
  signs,
  slots,
  strings,
  tableBytes,
  tables,
  weights,
} from './memory';

/**
 * The Walsh–Hadamard transform of the first groups' tables: between strings and sign patterns. An
 * entry holds `lanes` complex numbers.
 */
export function transform(pool: usize, groupCount: i32, lanes: usize): void {
  for (let group = 0; group < groupCount; group++) {
    const start = pool + lanes * load<u32>(tables + group * 8);
    const bytes = lanes * load<u32>(tables + group * 8, 4);
    for (let half = lanes * ENTRY_BYTES; half < bytes; half <<= 1) {
      for (let run = start; run < start + bytes; run += 2 * half) {
        for (let at = run; at < run + half; at += ENTRY_BYTES) {
          const a = v128.load(at);
          const b = v128.load(at + half);
          v128.store(at, f64x2.add(a, b));
          v128.store(at + half, f64x2.sub(a, b));
        }
      }
    }
  }
}

/** Tabulates scale · (H − centre). Group 0 is diagonal, and its entry 0 is the identity's. */
export function tabulate(centre: f64, scale: f64): void {
  memory.fill(coefficients, 0, tableBytes);
  store<f64>(coefficients + load<u32>(tables), -centre * scale);
  for (let s = 0; s < exponentStrings; s++) {
    const weight = load<f64>(weights + s * 8) * load<f64>(signs + s * 8);
    store<f64>(coefficients + load<u32>(slots + s * 4), weight * scale);
  }
  transform(coefficients, exponentGroups, 1);
}

export function clearCorrelations(): void {
  memory.fill(correlations, 0, tableBytes);
}

/** Writes [the identity's sum, `growth`, each string's sum] at `out`. */
export function readCorrelations(out: usize, growth: f64): void {
  transform(correlations, groups, 1);
  store<f64>(out, load<f64>(correlations + load<u32>(tables)));
  store<f64>(out, growth, 8);
  for (let s = 0; s < strings; s++) {
    const sum = load<f64>(correlations + load<u32>(slots + s * 4));
    store<f64>(out + s * 8, sum * load<f64>(factors + s * 8), 16);
  }
}
