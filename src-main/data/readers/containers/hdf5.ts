// HDF5, and MATLAB 7.3 on top of it. The library sees only a copy of the file in its own memory.
import { Dataset, ExternalLink, File, Group, ready } from 'h5wasm';
import type { Attribute, Entity, Metadata, Reference } from 'h5wasm';
import { InputError, listed, messageOf } from '../../../../src-shared/input-error.ts';
import { MAX_NESTING } from '../../../../src-shared/data/limits.ts';
import type { ReadContext } from '../read-context.ts';
import { columnMajor, NdArray, sizeOf } from '../tree/nd-array.ts';
import type { Numbers, Storage } from '../tree/nd-array.ts';
import { dictOf, nested, Text, Unread } from '../tree/tree.ts';
import type { Tree } from '../tree/tree.ts';
import { allocateItems, records, withoutBigInts } from './binary-numbers.ts';
import { damaged } from './inflate.ts';
import { MATLAB_OBJECT, matlabItems, matlabText } from './matlab.ts';

const [INTEGER, FLOAT, STRING, COMPOUND, REFERENCE, ENUM] = [0, 1, 3, 6, 7, 8];
/** Filters up to this number are part of HDF5, such as gzip and shuffle. The others are plug-ins. */
const LAST_BUILT_IN_FILTER = 6;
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

/** Only a file whose structure cannot be followed is called damaged. One data set may fail for other reasons. */
function guarded<T>(read: () => T, dataSet?: string): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) throw error;
    const causes = [...messageOf(error).matchAll(/\(\): (.+)/g)];
    const cause = causes.at(-1)?.[1] ?? 'its structure cannot be followed';
    if (!dataSet) throw damaged('the HDF5 file', cause);
    throw new InputError(
      /external/.test(messageOf(error))
        ? `${dataSet} keeps its numbers in a separate raw file; save them in the HDF5 file itself`
        : `${dataSet} cannot be read: ${cause}`,
    );
  }
}

/** Why the numbers of a sound data set are out of reach, if they are. */
function obstacleIn(dataSet: Dataset): string | undefined {
  const filter = dataSet.filters.find(({ id }) => id > LAST_BUILT_IN_FILTER);
  if (filter)
    return `is compressed with the filter ${filter.name.split(/[;:]/)[0] || filter.id}, which cannot be decoded here; save it with gzip or without compression`;
  // The library puts the bytes of plain numbers in order, but not those inside a compound type.
  const isBigEndian = ({ type, size, littleEndian, array_type: inner }: Metadata): boolean =>
    inner ? isBigEndian(inner) : [INTEGER, FLOAT, ENUM].includes(type) && size > 1 && !littleEndian;
  if (dataSet.metadata.compound_type?.members.some(isBigEndian))
    return 'has big-endian numbers in a compound type, which cannot be decoded here; save it as little-endian';
  // HDF5 fills in zeros, without any error, for a source that it cannot open. "." is this file.
  const missing = (dataSet.metadata.virtual_sources ?? []).flatMap((source) => {
    if (source.file_name !== '.') return source.file_name;
    return new Group(dataSet.file_id, '/').get(source.dset_name) ? [] : source.dset_name;
  });
  if (missing.length === 0) return undefined;
  return `is a virtual data set, whose numbers are kept in ${listed([...new Set(missing)])}; read them from there, or save them as an ordinary data set`;
}

/** A field of a compound row. The library gives its numbers and texts as lists, even a single one. */
function fieldOf(value: unknown, { type, array_type: inner }: Metadata): Tree {
  const plain = (item: unknown): Tree => {
    if (typeof item === 'string') return new Text(item, 0);
    return typeof item === 'object' ? Array.from(item as unknown[], plain) : Number(item);
  };
  const field = plain(value);
  if (type === COMPOUND) return new Unread('is a record inside a record');
  return Array.isArray(field) && field.length === 1 && !inner ? field[0] : field;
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
      return new Unread(
        entity instanceof ExternalLink
          ? `is a link to something outside this file, in ${entity.filename}`
          : 'is a named type or a broken link, and holds no data',
      );
    const { attrs } = entity;
    const matlabClass = attrs.MATLAB_class?.value;
    if (typeof matlabClass === 'string') {
      if (!MATLAB_PLAIN.test(matlabClass) || attrs.MATLAB_sparse) return new Unread(MATLAB_OBJECT);
      if (attrs.MATLAB_empty) return [];
    }
    const path = [...above, entity.path];
    if (entity instanceof Dataset) {
      const obstacle = obstacleIn(entity);
      return obstacle ? new Unread(obstacle) : this.value(entity, path, matlabClass);
    }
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
      return guarded(() => (shape.length === 0 ? [source.value] : source.value), above.at(-1));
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
    const fields = metadata.compound_type?.members;
    if (!name && fields)
      return records(size, fields.length, context, () =>
        (read() as unknown[][]).map((row) =>
          dictOf(fields.map((field, k) => [field.name, fieldOf(row[k], field)])),
        ),
      );
    if (!name)
      return new Unread(
        type === FLOAT
          ? `holds ${8 * metadata.size}-bit floats; save it as float32 or float64`
          : 'has a type other than numbers or text',
      );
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
  const members = compound?.members.map(({ name }) => name).join();
  return /^r(?:e|eal)?_?,i(?:m|mag|maginary)?_?$/i.test(members ?? '')
    ? `complex${8 * size}`
    : undefined;
}

function storageOf(value: unknown, type: number): Storage {
  if (!Array.isArray(value)) return { re: withoutBigInts(value as Numbers) };
  if (type !== COMPOUND) return { re: Float64Array.from(value, Number) };
  const part = (at: number): Float64Array => Float64Array.from(value, (pair) => Number(pair[at]));
  return { re: part(0), im: part(1) };
}
