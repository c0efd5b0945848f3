// Between a model file as a run stores it, and the model that is computed with.
import type { FileModel } from '../contract/experiment.ts';
import { InputError } from '../input-error.ts';
import { type Expression, namesIn } from './expression.ts';
import { parseModelFile, type SpinModel } from './model-file.ts';

let last: { text: string; model: SpinModel } | undefined;

/** A study checks thousands of runs of one file, so the last file's model is kept. */
function parsed(text: string): SpinModel {
  if (last?.text !== text) last = { text, model: parseModelFile(text) };
  return last.model;
}

/** What a run stores of a model file. */
export function fileModelOf(text: string): { stored: FileModel; model: SpinModel } {
  const model = parsed(text);
  const parameters = model.parameters.map(({ name, value, fixed }) => {
    const unit = unitOfParameter(model, name);
    return { name, value, fixed, ...(unit && { unit }) };
  });
  return { stored: { kind: 'file', text, parameters, spins: [...model.spins] }, model };
}

/** The model of a stored file, with the values that the run gives its parameters. */
export function spinModelOf(stored: FileModel): SpinModel {
  const model = parsed(stored.text);
  const [written, given] = [model, stored].map(({ parameters }) =>
    parameters.map(({ name }) => name).join(', '),
  );
  if (written !== given || model.spins.join() !== stored.spins.join())
    throw new InputError(
      `the model's lists of parameters and spins must be those of its text, which has the parameters ${written}`,
    );
  const parameters = model.parameters.map((parameter, j) => {
    const { name, value, fixed } = stored.parameters[j];
    if (value < parameter.min || value > parameter.max)
      throw new InputError(
        `${name} = ${value} lies outside its bounds in the model file, which are ${parameter.min} and ${parameter.max}`,
      );
    return { ...parameter, value, fixed };
  });
  return { ...model, parameters };
}

/** A parameter has a unit if it is a temperature or a field, or if some term's coefficient is proportional to it. */
function unitOfParameter({ unit, terms, moments, blocks }: SpinModel, name: string): string | null {
  if (!unit) return null;
  // In B20 cos(α) it is B20 that is an energy, so functions of other parameters are taken as pure numbers.
  const isFactor = (part: Expression): boolean =>
    part.kind === 'name'
      ? part.name === name
      : part.kind === 'call' &&
        part.name === '*' &&
        part.args.some(isFactor) &&
        part.args.filter(isBare).length === 1;
  const isBare = (part: Expression): boolean =>
    part.kind === 'name' || (part.kind === 'call' && part.name === '*' && part.args.some(isBare));
  const isG = namesIn(moments.flat().map(({ coefficient }) => coefficient)).has(name);
  if (!isG && terms.some(({ coefficient }) => isFactor(coefficient))) return unit;
  if (blocks.some(({ conditions }) => conditions.temperature?.trim() === name)) return 'K';
  return blocks.some(({ conditions }) => conditions.field?.trim() === name) ? 'T' : null;
}

/** TOML is UTF-8, but editors on Windows also save UTF-16, byte-order marks and their own code page. */
export function modelTextOf(bytes: Uint8Array): string {
  const [first, second] = bytes;
  const encoding =
    first === 0xff && second === 0xfe
      ? 'utf-16le'
      : first === 0xfe && second === 0xff
        ? 'utf-16be'
        : 'utf-8';
  let text = new TextDecoder(encoding).decode(bytes);
  if (text.includes('\ufffd')) text = new TextDecoder('windows-1252').decode(bytes);
  return text.replace(/\r\n?/g, '\n');
}
