import { expect } from 'vitest';
import { reportFiles } from '../../src-main/data/readers/file-report.ts';
import { maxAbs } from '../../src-shared/algebra/vector.ts';
import { fileModelOf } from '../../src-shared/model/file-model.ts';
import { parametersOf } from '../../src-shared/runs/parameters.ts';
import { fit, job, setupFor } from './jobs.ts';
import { distance } from './reference.ts';

/** Reads a model with the files that come with it, as the app does. */
export async function readModel(text, files = {}) {
  const given = Object.entries({ 'model.toml': text, ...files });
  const report = await reportFiles({
    files: given.map(([name, content]) => ({ name, bytes: Buffer.from(content) })),
    options: {},
  });
  if (!report.ok) throw new Error(report.problem);
  return { ...report, data: report.data && JSON.parse(report.data.json) };
}

/** Fits a model to its files, or to the `data` among the fields. `by` holds the parameters by name. */
export async function fitModel(text, files, fields = {}) {
  const { model, data, preview } = await readModel(text, files);
  const run = await fit({ model, data: data ?? undefined, ...fields });
  const parameters = parametersOf({ ...run, result: run });
  return {
    ...run,
    parameters,
    by: Object.fromEntries(parameters.map((parameter) => [parameter.name, parameter])),
    notices: preview.notices,
    codes: run.warningCodes.map(({ code }) => code),
  };
}

/** The text of a model, with these values in place of its own. */
export function modelAt(text, values = {}) {
  const { stored } = fileModelOf(text);
  const parameters = stored.parameters.map((own) => ({
    ...own,
    value: values[own.name] ?? own.value,
  }));
  return { ...stored, parameters };
}

/** What `simulate` gives. Any other settings are the engine's. */
export async function simulated(
  text,
  { T = [], B = [0], direction = 'powder', values, levels, ...engine },
) {
  const setup = setupFor({ model: modelAt(text, values), engine });
  const { output } = await job('simulateCurves', {
    setup,
    temperatures: T,
    fields: B,
    direction,
    levels,
  });
  return output;
}

/** One curve for each field. */
export async function curvesOf(text, settings) {
  return (await simulated(text, settings)).curves;
}

export function csvOf(columns) {
  const lists = Object.values(columns);
  const rows = lists[0].map((_, k) => lists.map((list) => list[k]).join());
  return `${[Object.keys(columns).join(), ...rows].join('\n')}\n`;
}

export function geometric(from, to, count) {
  return Array.from({ length: count }, (_, k) => from * (to / from) ** (k / (count - 1)));
}

/** Normal noise of unit variance, whose neighbours have this correlation. */
export function noiseOf(random, count, correlation = 0) {
  let last = random.normal();
  return Array.from(
    { length: count },
    () => (last = correlation * last + Math.sqrt(1 - correlation ** 2) * random.normal()),
  );
}

export function holds({ low, high }, truth) {
  return truth >= (low ?? -Infinity) && truth <= (high ?? Infinity);
}

/** A reference case's model with its blocks of shots, and the files that they name. */
export function shotsCase({ model, data }) {
  const blocks = data.map(
    ({ temperature }, b) =>
      `[[data]]\nfile = "${b}.json"\ntemperature = ${JSON.stringify(temperature)}`,
  );
  const files = data.map(({ counts }, b) => [`${b}.json`, JSON.stringify(counts)]);
  return { text: [model, ...blocks].join('\n'), files: Object.fromEntries(files) };
}

/** The largest difference from a reference curve, as a share of its peak. */
export function missOf(found, expected) {
  return Math.max(
    ...['M', 'chi', 'C'].map(
      (name) => distance(found[name], expected[name]) / Math.max(maxAbs(expected[name]), 1e-6),
    ),
  );
}

export async function expectBulkCase({ name, model, curves }) {
  for (const expected of curves) {
    const { T, B, direction } = expected;
    const [found] = await curvesOf(model, { T, B: [B], direction });
    const isOnGrid = !!found.engineError;
    expect(missOf(found, expected), `${B} T, ${direction}`).toBeLessThan(
      isOnGrid ? (name.startsWith('dysprosium') ? 1e-3 : 3e-4) : 1e-6,
    );
  }
}

/** The reference cases that take minutes. */
export const isLarge = ({ name }) => /dysprosium|terbium|iron/.test(name);
