// HDF5, and MATLAB 7.3 on top of it. The library sees only a copy of the file in its own memory.
import { Dataset, File, Group, ready } from 'h5wasm';
import type { Attribute, Entity, Metadata, Reference } from 'h5wasm';
import { InputError, messageOf } from '../../input-error.ts';
import { MAX_NESTING } from '../limits.ts';
import type { ReadContext } from '../read-context.ts';
import { columnMajor, NdArray, sizeOf } from '../tree/nd-array.ts';
import type { Numbers, Storage } from '../tree/nd-array.ts';
import { dictOf, nested, Text, Unread } from '../tree/tree.ts';
import type { Tree } from '../tree/tree.ts';
import { allocateItems, withoutBigInts } from './binary-numbers.ts';
import { damaged } from './inflate.ts';
import { MATLAB_OBJECT, matlabItems, matlabText } from './matlab.ts';

const [INTEGER, FLOAT, STRING, COMPOUND, REFERENCE, ENUM] = [0, 1, 3, 6, 7, 8];
const MAX_OBJECTS = 100_000;
const MATLAB_PLAIN = /^(?:double|single|u?int\d+|logical|char|cell|struct|canonical empty)$/;

const library = await ready;
library.activate_throwing_error_handler();
let opened = 0;

export function openHdf5(bytes: Uint8Array, context: ReadContext): Tree {
  const path = `/${opened++}.h5`;
  library.FS.writeFile(path, bytes);
  context.onClose(() => library.FS.unlink(path));
  return guarded(() => {
    const file = new File(path, 'r');
    context.onClose(() => file.close());
    return new Walk(context).tree(file, []);
  });
}

function guarded<T>(read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) throw error;
    const causes = [...messageOf(error).matchAll(/\(\): (.+)/g)];
    throw damaged('the HDF5 file', causes.at(-1)?.[1] ?? 'its structure cannot be followed');
  }
}

class Walk {
  private readonly context: ReadContext;
  private objects = 0;

  constructor(context: ReadContext) {
    this.context = context;
  }

  tree(entity: Entity | null, above: readonly string[]): Tree {
    if (++this.objects > MAX_OBJECTS || above.length > MAX_NESTING)
      throw new InputError(`the file links to itself, or holds more than ${MAX_OBJECTS} objects`);
    if (!(entity instanceof Group || entity instanceof Dataset))
      return new Unread('is a link to something outside this file');
    const { attrs } = entity;
    const matlabClass = attrs.MATLAB_class?.value;
    if (typeof matlabClass === 'string') {
      if (!MATLAB_PLAIN.test(matlabClass) || attrs.MATLAB_sparse) return new Unread(MATLAB_OBJECT);
      if (attrs.MATLAB_empty) return [];
    }
    const path = [...above, entity.path];
    if (entity instanceof Dataset) return this.value(entity, path, matlabClass);
    const members = entity
      .keys()
      .filter((key) => !/^#.*#$/.test(key))
      .flatMap((key) => {
        const member = entity.get(key);
        const own = member instanceof Dataset ? this.attributes(member, `${key}@`, path) : [];
        return [[key, this.tree(member, path)] as const, ...own];
      });
    return dictOf([...members, ...this.attributes(entity, '', path)]);
  }

  private attributes(owner: Group | Dataset, prefix: string, above: string[]): [string, Tree][] {
    return Object.entries(owner.attrs)
      .filter(([name, { metadata }]) => !name.startsWith('MATLAB_') && metadata.type !== REFERENCE)
      .map(([name, attribute]) => [prefix + name, this.value(attribute, above)]);
  }

  private value(source: Dataset | Attribute, above: string[], matlabClass?: unknown): Tree {
    const { context } = this;
    const { metadata } = source;
    const { type } = metadata;
    if (!metadata.shape || sizeOf(metadata.shape) === 0) return [];
    // HDF5 lists MATLAB's dimensions backwards.
    const shape = matlabClass ? metadata.shape.toReversed() : metadata.shape;
    const size = sizeOf(shape);
    const read = (): unknown => {
      context.allocate(size * metadata.size);
      return guarded(() => (shape.length === 0 ? [source.value] : source.value));
    };
    if (type === STRING || (type === REFERENCE && source instanceof Dataset)) {
      allocateItems(size, context);
      const items = (read() as (string | Reference)[])
        .flat()
        .map((item) =>
          typeof item === 'string'
            ? new Text(item, 0)
            : this.tree((source as Dataset).dereference(item) as unknown as Entity, above),
        );
      return type === STRING
        ? nested(items, shape)
        : matlabItems(items, metadata.shape.toReversed());
    }
    const name = typeName(metadata);
    if (!name) return new Unread('has a type other than numbers or text');
    const layout = {
      name: '',
      shape,
      type: name,
      strides: matlabClass ? columnMajor(shape) : undefined,
    };
    const array = new NdArray(layout, () => {
      if (type === COMPOUND) allocateItems(size, context);
      return storageOf(read(), type);
    });
    if (matlabClass === 'char') {
      allocateItems(shape[0] + size / 8, context);
      return matlabText(array.storage.re, shape[0]);
    }
    return size === 1 && type !== COMPOUND && (matlabClass || shape.length === 0)
      ? array.re(0)
      : array;
  }
}

function typeName({ type, size, signed, compound_type: compound }: Metadata): string | undefined {
  if (type === INTEGER || type === ENUM) return `${signed ? '' : 'u'}int${8 * size}`;
  if (type === FLOAT) return size >= 4 && size <= 8 ? `float${8 * size}` : undefined;
  const members = compound?.members.map(({ name }) => name[0].toLowerCase()).join();
  return members === 'r,i' ? `complex${8 * size}` : undefined;
}

function storageOf(value: unknown, type: number): Storage {
  if (!Array.isArray(value)) return { re: withoutBigInts(value as Numbers) };
  if (type !== COMPOUND) return { re: Float64Array.from(value, Number) };
  const part = (at: number): Float64Array => Float64Array.from(value, (pair) => Number(pair[at]));
  return { re: part(0), im: part(1) };
}
