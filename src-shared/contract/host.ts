import type { z } from 'zod';
import type {
  ExportedFile,
  MethodInput,
  MethodName,
  MethodResult,
  openedFileSchema,
} from './methods.ts';
import type { Advice } from './reading.ts';

/** Errors lose their fields between processes, so they travel as values. */
export type Reply<T> =
  { ok: true; value: T } | { ok: false; error: string; badInput: boolean; advice?: Advice[] };

export type LabEvent =
  /** These runs changed or made progress. Null means any, as when another program wrote. */
  | { type: 'runs'; ids: number[] | null }
  | { type: 'file-progress'; stage: string; fraction: number | null }
  /** Of work on a run that has ended. */
  | { type: 'analysis-progress'; id: number; stage: string; fraction: number | null }
  /** The lab could not store something. */
  | { type: 'fault'; message: string };

/** What a native menu can ask of the page. */
export type MenuCommand =
  | 'new-design'
  | 'open-file'
  | 'export'
  | 'toggle-theme'
  | `show-${'start' | 'design' | 'data' | 'history' | 'compare' | 'studies' | 'help'}`;

export type HostEvent =
  | LabEvent
  | { type: 'menu'; command: MenuCommand }
  /** In development, the page was built again. */
  | { type: 'reload' }
  /** After a link comes back, the page reloads what it shows. */
  | { type: 'connection'; connected: boolean };

export type OpenedFile = z.infer<typeof openedFileSchema>;
/** Several files make one data set. */
export type OpenedFiles = OpenedFile & { others?: OpenedFile[] };

/** All that the page knows of its host. */
export interface Host {
  kind: 'electron' | 'web';
  call<M extends MethodName>(method: M, args: MethodInput<M>): Promise<Reply<MethodResult<M>>>;
  /** Returns the function that stops listening. */
  listen(listener: (event: HostEvent) => void): () => void;
  /** The value is null if the user backs out. */
  openFile(): Promise<Reply<OpenedFiles | null>>;
  /**
   * Reads dropped `File` objects by their paths. The value is null if they are not files on a disk.
   * Electron needs this: Chromium would read them in the process that holds the database's locks.
   */
  openDropped?(files: readonly object[]): Promise<Reply<OpenedFiles | null>>;
  /** The value is false if the user backs out. */
  saveFile(file: ExportedFile): Promise<Reply<boolean>>;
}
