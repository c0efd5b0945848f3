import { InputError } from '../../../../src-shared/input-error.ts';
import type { ReadContext } from '../read-context.ts';
import { QISKIT } from '../read-context.ts';
import { cellOf, Complex, Dict, Text, Unread } from '../tree/tree.ts';
import type { Tree } from '../tree/tree.ts';
import { inflateZlib } from './inflate.ts';
import { npySize, openNpy } from './npy.ts';

/** Undoes Qiskit Runtime's `{"__type__": …, "__value__": …}`. An array is base64 of zlib of `.npy`. */
export function withoutWrappers(value: Tree, context: ReadContext): Tree {
  if (Array.isArray(value)) return value.map((item) => withoutWrappers(item, context));
  if (!(value instanceof Dict)) return value;
  const [type, inner] = [cellOf(value.get('__type__')), value.get('__value__')];
  if (type === '' || inner === undefined) {
    for (const entry of value.entries) entry[1] = withoutWrappers(entry[1], context);
    return value;
  }
  if (
    /^qiskit\.quantum_info/.test(cellOf(value.get('__module__'))) ||
    /^(?:SparsePauliOp|PauliList)$/.test(cellOf(value.get('__class__')) || type)
  )
    context.statedTool = QISKIT;
  if (type === 'complex' && Array.isArray(inner))
    return new Complex(Number(inner[0]), Number(inner[1]));
  if (type !== 'ndarray' || !(inner instanceof Text)) return withoutWrappers(inner, context);
  const name = `the array on line ${inner.line}`;
  const bytes = fromBase64(inner.text, name);
  try {
    return openNpy(
      inflateZlib(bytes, (head) => npySize(head, name), name, context),
      context,
      name,
    );
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return new Unread(`cannot be decoded: ${error.message}`);
  }
}

function fromBase64(text: string, name: string): Uint8Array {
  try {
    const letters = atob(text);
    return new Uint8Array(letters.length).map((_, at) => letters.charCodeAt(at));
  } catch {
    throw new InputError(`${name} is not valid base64`);
  }
}
