import type {
  ColumnRole,
  Preview,
  ReadOptions,
  ReadRequest,
} from '../../../src-shared/contract/reading.ts';
import { InputError } from '../../../src-shared/input-error.ts';
import { Question, suggestionsOf } from './advice/question.ts';
import type { Suggestion } from './advice/question.ts';
import { formatMebibytes, MAX_FILE_BYTES } from '../../../src-shared/data/limits.ts';
import type { Bases } from './shots/bases.ts';

export type QubitOrder = 'left' | 'right';

export const SAMPLE_ROWS = 12;
const MAX_NOTICES = 30;
const MAX_SAMPLE_CELL = 200;

/** A tool whose format fixes where qubit 0 stands. */
export interface Tool {
  name: string;
  order: QubitOrder;
  /** Set where the tool's bit x stands for the spin 2x − 1, so that 1 is eigenvalue +1. */
  oneIsUp?: boolean;
}
export const QISKIT: Tool = { name: 'Qiskit', order: 'right' };
export const IGNIS: Tool = { name: 'Qiskit Ignis', order: 'right' };
export const STIM: Tool = { name: 'Stim', order: 'left' };
export const PENNYLANE: Tool = { name: 'PennyLane', order: 'left' };

/** An input error that already names its line. A binary file has none, and gives 0. */
export class LineError extends Question {
  constructor(line: number, cause: string, suggestions?: readonly Suggestion[]) {
    super(line > 0 ? `line ${line}: ${cause}` : cause, suggestions);
  }
}

/** An input error that already names its file. */
export class FileError extends Question {}

export function inFile<T>(name: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError) || error instanceof FileError) throw error;
    throw new FileError(
      `${name}${/^line \d/.test(error.message) ? ',' : ':'} ${error.message}`,
      suggestionsOf(error),
    );
  }
}

/** Runs `read`, and gives a line to any input error that lacks one. */
export function atLine<T>(line: number, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError) || error instanceof LineError) throw error;
    throw new LineError(line, error.message, suggestionsOf(error));
  }
}

/** One reading of some files. Readers fill in the preview as they go, so a refusal keeps it. */
export class ReadContext {
  readonly options: ReadOptions;
  readonly purpose: ReadRequest['purpose'];
  readonly preview: Preview = {
    format: '',
    textEncoding: null,
    qubitOrder: null,
    outcomeEncoding: null,
    options: [],
    columns: null,
    contents: [],
    sample: { headers: [], rows: [], omitted: 0 },
    notices: [],
  };
  /** The roles that the options gave, and a reader took. */
  readonly usedRoles = new Set<ColumnRole>();
  /** The file being read, and the bases that are given from outside it. */
  file: {
    name: string;
    bases?: Bases;
    order?: QubitOrder;
    /** The keys above the part that is read, the nearest first. One of them may name its basis. */
    keys?: string[];
  } = { name: '' };
  guessedEncoding: string | undefined;
  /** The tool that the file names as its writer. It settles the order where the layout does not. */
  statedTool: Tool | undefined;
  /** The rows that `--missing drop` has left out. */
  droppedRows = 0;
  /** The bytes that archives and compressed arrays may still unpack to. */
  room = MAX_FILE_BYTES;
  private readonly closers: (() => void)[] = [];
  private readonly onProgress: ((fraction: number) => void) | undefined;
  private reported = 0;
  private stageStart = 0;
  private stageEnd = 1;

  constructor(
    { options, purpose }: Omit<ReadRequest, 'files'>,
    onProgress?: (fraction: number) => void,
  ) {
    this.options = options;
    this.purpose = purpose;
    this.onProgress = onProgress;
  }

  checkRoom(bytes: number): void {
    if (bytes <= this.room) return;
    throw new InputError(`it unpacks past the limit of ${formatMebibytes(MAX_FILE_BYTES)}`);
  }

  allocate(bytes: number): void {
    this.checkRoom(bytes);
    this.room -= bytes;
  }

  onClose(close: () => void): void {
    this.closers.unshift(close);
  }

  close(): void {
    for (const close of this.closers.splice(0)) close();
  }

  notice(text: string): void {
    const { notices } = this.preview;
    if (notices.length < MAX_NOTICES && !notices.includes(text)) notices.push(text);
  }

  /** Records that these options make a difference for this file. */
  offer(...names: (keyof ReadOptions)[]): void {
    const { options } = this.preview;
    options.push(...names.filter((name) => !options.includes(name)));
  }

  /** `total` counts the rows that these are the first of; null where they have not been counted. */
  show(
    headers: string[],
    rows: readonly (readonly (string | number | undefined)[])[],
    total: number | null,
  ): void {
    this.preview.sample = {
      headers,
      omitted: total === null ? null : total - Math.min(rows.length, SAMPLE_ROWS),
      rows: rows
        .slice(0, SAMPLE_ROWS)
        .map((row) => row.map((cell) => String(cell ?? '').slice(0, MAX_SAMPLE_CELL))),
    };
  }

  /** Settles where qubit 0 stands: by the user's word, else by the tool's, else on the left. */
  qubitOrder(tool = this.statedTool): QubitOrder {
    if (this.file.order) return this.file.order;
    const asked = this.options.qubitOrder;
    const order = asked ?? tool?.order ?? 'left';
    if (tool && order !== tool.order) {
      this.notice(
        `Qubit 0 is taken on the ${order}, as asked, though ${tool.name} puts it on the ${tool.order}.`,
      );
    } else if (!asked && !tool) {
      this.notice(
        'The file does not say where qubit 0 stands, so it is taken on the left. Qiskit puts it on the right: for that, use --qubit-order right.',
      );
    } else if (!asked && tool?.order === 'right') {
      this.notice(`This is ${tool.name}'s notation, so qubit 0 is taken on the right.`);
    }
    if ((this.preview.qubitOrder ?? order) !== order)
      throw new InputError('qubit 0 stands on the left in some files and on the right in others');
    this.offer('qubitOrder');
    this.preview.qubitOrder = this.file.order = order;
    return order;
  }

  /** Starts a stage of the work that takes the overall progress from where it is to `end`. */
  stage(end: number): void {
    this.stageStart = this.reported;
    this.stageEnd = end;
  }

  /** Reports a fraction of the current stage, at most once for each percent of the whole. */
  progress(fraction: number): void {
    const overall = this.stageStart + fraction * (this.stageEnd - this.stageStart);
    if (overall < this.reported + 0.01 || overall >= 1) return;
    this.reported = overall;
    this.onProgress?.(overall);
  }
}
