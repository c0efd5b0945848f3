import type { ColumnRole, FileContent, PACKINGS } from '../../../../src-shared/contract/reading.ts';
import type { ReadContext, Tool } from '../read-context.ts';
import type { Bases } from '../shots/bases.ts';
import type { Encoding } from '../shots/shot-tally.ts';
import type { Table } from '../table/table.ts';
import type { Part } from '../tree/parts.ts';
import type { Tree } from '../tree/tree.ts';

/** `words` are dimod's: 32 bits each, qubit 0 the lowest of the first. */
export type Packing = (typeof PACKINGS)[number] | 'words';

/** What a tool's format fixes, and the options would otherwise have to say. */
export interface Conventions {
  tool?: Tool;
  encoding?: Encoding;
  packing?: Packing;
  width?: number;
  basisCodes?: string;
  bases?: Bases;
  /** The qubits run along the last axis, whatever its length. */
  fixedLayout?: boolean;
  /** The columns that hold the qubits, where a table has others too. */
  columns?: number[];
  /** The number of each qubit in the lab's own scheme, in the order of the bits. */
  sites?: number[];
}

interface Described {
  /** In words. */
  format?: string;
  notices?: string[];
}

/** Which part of a tree plays which role. */
export interface PartsMapping extends Described {
  parts: Partial<Record<ColumnRole, Part>>;
  conventions?: Conventions;
}

/** A table finds the roles of its own columns. */
export interface TableMapping extends Described {
  table: Table;
}

/** A notation with a grammar of its own, such as a sum of Pauli strings. */
export interface NotationMapping extends Described {
  read(context: ReadContext): FileContent;
}

export type Mapping = PartsMapping | TableMapping | NotationMapping;

/** Knows one tool's files, or one layout. */
export interface Recogniser {
  /** Follows "needs" in a message. */
  needs: string;
  /** Whether the parts may lie in different files. */
  spansFiles?: boolean;
  /** `forced`: the user has named this format, so the shape alone is evidence enough. */
  recognise(root: Tree, context: ReadContext, forced: boolean): Mapping | undefined;
}
