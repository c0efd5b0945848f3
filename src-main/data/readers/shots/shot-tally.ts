import type { CountsData } from '../../../../src-shared/contract/data.ts';
import type { FileContent } from '../../../../src-shared/contract/reading.ts';
import { counted } from '../../../../src-shared/display.ts';
import { InputError, quote } from '../../../../src-shared/input-error.ts';
import { MAX_QUBITS } from '../../../../src-shared/physics/limits.ts';
import type { Sites } from '../../../../src-shared/physics/sites.ts';
import { firstSites } from '../../../../src-shared/physics/sites.ts';
import { Question } from '../advice/question.ts';
import type { Suggestion } from '../advice/question.ts';
import { checkQubitCount } from '../content/qubit-register.ts';
import { MAX_ROTATED_SETTINGS } from '../../../../src-shared/data/limits.ts';
import type { ReadContext, Tool } from '../read-context.ts';
import { ALL_IN_Z, basisInKey, basisInName } from './bases.ts';
import { fileStem } from '../../../../src-shared/data/file-names.ts';
import type { Axis, Basis } from './bases.ts';
import { OutcomeTable } from './outcome-table.ts';
import { AS_INTEGERS } from './outcomes.ts';
import { rotatedData, withShots } from './settings.ts';
import type { Setting } from './settings.ts';

/** What the character 1 stood for in the file: bit 1, or eigenvalue +1 beside −1. */
export type Encoding = 'bits' | 'spins';

const MIN_BLOCKS = 20;

/** Pools shots by basis and outcome, and puts them in our form: qubit 0 first, and bit 0 for +1. */
export class ShotTally {
  /** For each qubit, its place in an outcome as the file writes it. Set by `begin`. */
  places = new Int32Array(0);
  table = new OutcomeTable(0);
  private readonly context: ReadContext;
  private readonly reversed: boolean;
  private readonly sites: Sites;
  /** The bits that are kept, where that is not all of them in their order. */
  private picked: number[] | undefined;
  private first: { width: number; outcome: string } | undefined;
  private readonly settings: (string | Axis[])[] = [];
  private readonly byLetters = new Map<string, number>();
  private readonly byGiven = new Map<Basis | undefined, number>();
  private readonly blocks = new Map<string, number>();
  private encoding: Encoding | undefined;
  private assumesZ = false;
  private readonly oneIsUp: boolean;

  /** `sites` are the file's own numbers for its bits. */
  constructor(context: ReadContext, tool?: Tool, sites?: readonly number[]) {
    this.context = context;
    this.reversed = context.qubitOrder(tool) === 'right';
    this.oneIsUp = tool?.oneIsUp ?? false;
    context.offer('bits', 'flipOutcomes');
    const areNumbers = sites?.every(
      (site) => Number.isInteger(site) && site >= 0 && site < MAX_QUBITS,
    );
    const isRenumbered = context.options.bits ?? this.reversed;
    this.sites =
      areNumbers && !isRenumbered && new Set(sites).size === sites?.length ? sites : undefined;
    if (sites && !this.sites)
      context.notice('The qubits are numbered from 0, and not by their labels in the file.');
  }

  get width(): number {
    return this.first?.width ?? 0;
  }

  /** Without a basis, every qubit was measured in Z. */
  add(basis: Basis | undefined, bits: string, count: number, block?: number): void {
    this.begin(bits.length, bits);
    const setting = this.setting(basis);
    this.addBits(block === undefined ? setting : this.inBlock(setting, block), bits, count);
  }

  addBits(setting: number, bits: string, count: number): void {
    const { places, table } = this;
    const { key } = table;
    key.fill(0);
    key[0] = setting;
    for (let qubit = 0; qubit < places.length; qubit++)
      key[1 + (qubit >> 5)] |= (bits.charCodeAt(places[qubit]) & 1) << (31 - (qubit & 31));
    table.add(count);
  }

  /** Takes the number of bits in an outcome, which is the same for all. */
  begin(width: number, bits?: string): void {
    if (width === this.first?.width) return;
    const outcome = bits === undefined ? 'an outcome' : `the outcome ${quote(bits)}`;
    if (this.first) {
      const mayBeNumber = bits !== undefined && !/^0./.test(bits);
      const remedy = '; if a spreadsheet dropped leading zeros, save the column as text';
      throw new Question(
        `${outcome} has ${width} bits, but ${this.first.outcome} has ${this.first.width}${mayBeNumber ? remedy : ''}`,
        mayBeNumber ? [AS_INTEGERS] : [],
      );
    }
    const { sites } = this;
    if (sites && sites.length !== width)
      throw new InputError(
        `the file names ${sites.length} qubits, but ${outcome} has ${width} bits`,
      );
    this.picked = sites
      ? firstSites(width).sort((a, b) => sites[a] - sites[b])
      : this.context.options.bits;
    const picked = this.picked ?? firstSites(width);
    checkQubitCount(picked.length);
    if (picked.length === 0 || new Set(picked).size < picked.length)
      throw new InputError('--bits must name one bit for each qubit, and none twice');
    if (picked.some((bit) => bit >= width))
      throw new InputError(`${outcome} has only bits 0 to ${width - 1} for --bits to name`);
    this.first = { width, outcome };
    this.places = Int32Array.from(picked, (bit) => (this.reversed ? width - 1 - bit : bit));
    this.table = new OutcomeTable(picked.length);
  }

  /** The number of a basis as the file gives it. */
  setting(basis: Basis | undefined): number {
    let number = this.byGiven.get(basis);
    if (number !== undefined) return number;
    const known = basis ?? this.basisInKeys();
    this.assumesZ ||= known === undefined;
    const arranged = known === undefined ? 'Z'.repeat(this.places.length) : this.arrange(known);
    number = typeof arranged === 'string' ? this.byLetters.get(arranged) : undefined;
    number ??= this.settings.push(arranged) - 1;
    if (typeof arranged === 'string') this.byLetters.set(arranged, number);
    else if (number >= MAX_ROTATED_SETTINGS)
      throw new InputError(
        `there are more rotated bases than the limit of ${MAX_ROTATED_SETTINGS}`,
      );
    this.byGiven.set(basis, number);
    return number;
  }

  /** A setting of its own for each block of the shots in one. */
  inBlock(setting: number, block: number): number {
    const key = `${setting} ${block}`;
    if (!this.blocks.has(key)) this.blocks.set(key, this.settings.push(this.settings[setting]) - 1);
    return this.blocks.get(key) as number;
  }

  dropRow(): void {
    this.context.droppedRows++;
  }

  /** Records whether 0 or −1 stands beside 1. */
  settle(encoding: Encoding): void {
    this.encoding ??= encoding;
    if (encoding !== this.encoding) throw new InputError('the samples mix 0/1 with ±1');
  }

  finish(encoding = this.encoding): FileContent {
    const { context } = this;
    const { flipOutcomes: flipped = false, bits: picked } = context.options;
    if (!this.first) throw new InputError('there are no shots');
    if (!encoding) {
      throw new InputError(
        'every entry is 1, which means opposite things in 0/1 and in ±1; write bits as 111, or spins as +1 +1 +1',
      );
    }
    const bitsByEigenvalue = this.oneIsUp ? ['1', '0'] : ['0', '1'];
    const [plus, minus] = encoding === 'bits' ? bitsByEigenvalue : ['+1', '−1'];
    const [up, down] = flipped ? [minus, plus] : [plus, minus];
    context.preview.outcomeEncoding = `${encoding === 'bits' ? '0/1' : '±1'}: ${up} is eigenvalue +1, and ${down} is eigenvalue −1`;
    if (this.assumesZ) this.noticeNoBasis();
    if (this.assumesZ || flipped)
      context.notice(`Outcomes are written as ${context.preview.outcomeEncoding}.`);
    if (picked) context.notice(`Qubits 0 and up are read from bits ${picked.join(', ')}.`);
    const block = this.blocks.size > 0 ? context.options.block : undefined;
    const tallied = this.table.bySetting(
      this.settings.length,
      flipped !== (encoding === 'spins' || this.oneIsUp),
    );
    const settings = withShots(
      tallied
        .map((outcomes, k) => ({ basis: this.settings[k], ...outcomes }))
        .filter(({ counts }) => !block || counts.length > 0),
      context,
    );
    if (block) checkBlocks(settings);
    const qubits = this.places.length;
    const data = settings.every(isPauli)
      ? {
          kind: 'counts' as const,
          qubits,
          settings: settings.sort((a, b) => +(a.basis > b.basis) - +(a.basis < b.basis)),
          ...(block && { block }),
        }
      : rotatedData(
          qubits,
          settings.map(({ basis, ...outcomes }) => ({ axes: basis as Axis[], ...outcomes })),
        );
    const sites = this.sites?.toSorted((a, b) => a - b);
    return { kind: 'data', data: sites && sites.at(-1) !== qubits - 1 ? { ...data, sites } : data };
  }

  /** A basis with an entry for each qubit that is kept, qubit 0 first. */
  private arrange(basis: Basis): string | Axis[] {
    const { context, places, picked } = this;
    const { basisOrder } = context.options;
    const { width = 0, outcome } = this.first ?? {};
    const named = typeof basis === 'object' && 'byQubit' in basis ? basis : undefined;
    const given =
      named?.byQubit.padEnd(named.partial ? places.length : 0, 'I') ?? (basis as string | Axis[]);
    if (typeof given === 'string' && given.length === 1 && places.length > 1) {
      context.notice(`The basis ${given} is taken for every qubit.`);
      return given.repeat(places.length);
    }
    const size = `${typeof given === 'string' ? `the basis ${quote(given)}` : 'a basis'} has ${given.length} ${typeof given === 'string' ? 'letters' : 'qubits'}`;
    if (picked && given.length !== picked.length && given.length !== width)
      throw new InputError(`--bits names ${picked.length} bits, but ${size}`);
    if (!picked && given.length !== width) {
      const extra = width - given.length;
      const bitsFrom = (first: number, which: string): Suggestion => ({
        options: { bits: firstSites(given.length).map((k) => first + k) },
        assumes: `the ${which} bits hold the qubits, counting from the side of qubit 0`,
      });
      throw new Question(
        `${outcome} has ${width} bits, but ${size}`,
        extra > 0 ? [bitsFrom(0, 'first'), bitsFrom(extra, 'last')] : [AS_INTEGERS],
      );
    }
    if (!named?.partial) context.offer('basisOrder');
    const usual = !named && this.reversed;
    const reversed = basisOrder && !named?.partial ? basisOrder === 'right' : usual;
    if (usual && !basisOrder)
      context.notice(
        'Bases are read from the right too; if qubit 0 has their first letter, use --basis-order left.',
      );
    // A basis as wide as the outcomes goes with their bits, unless it was given qubit by qubit.
    const isPicked = picked && given.length === width && !(named && picked.length === width);
    if (!reversed && !isPicked) return given;
    const order = (isPicked ? picked : firstSites(given.length)).map((at) =>
      reversed ? given.length - 1 - at : at,
    );
    return typeof given === 'string'
      ? order.map((at) => given[at]).join('')
      : order.map((at) => given[at]);
  }

  /** A part that is read alone keeps the basis that its key names, if that fits its outcomes. */
  private basisInKeys(): Basis | undefined {
    const { context, width, places } = this;
    const fits = ({ length }: string): boolean => [1, width, places.length].includes(length);
    for (const key of context.file.keys ?? []) {
      const basis = basisInName(key);
      if (basis && (basis.partial ? basis.byQubit.length <= width : fits(basis.byQubit))) {
        context.notice(`The basis is taken from ${quote(key)}; --bases gives another.`);
        return basisInKey(key);
      }
      const words = key.split(/[^a-z]+/i).filter((word) => /^[XYZ]{2,}$/.test(word));
      if (words.some(fits))
        throw new Question(
          `${quote(key)} seems to name the basis, but names more than one`,
          words.map((bases) => ({
            options: { bases },
            assumes: `every shot was measured in ${bases}`,
          })),
        );
    }
    return undefined;
  }

  private noticeNoBasis(): void {
    const { context, places } = this;
    const stem = fileStem(context.file.name);
    const letters = basisInName(stem)?.byQubit ?? '';
    if (letters.length === places.length && /[XY]/.test(letters)) {
      if (stem === letters)
        throw new Question('the file gives no basis, but is named after one', [
          { options: { bases: 'names' }, assumes: `the basis is ${letters}` },
          ALL_IN_Z,
        ]);
      context.notice(`The file's name may give the basis, ${letters}; --bases names takes it.`);
    }
    context.notice(
      'No basis is given, so every qubit is taken as measured in Z; --bases gives others.',
    );
  }
}

function checkBlocks(settings: readonly Setting[]): void {
  if (!settings.every(isPauli)) throw new InputError('--block is for shots in Pauli bases');
  const fewest = Math.min(
    ...[...Map.groupBy(settings, ({ basis }) => basis).values()].map(({ length }) => length),
  );
  if (fewest < MIN_BLOCKS)
    throw new InputError(
      `--block leaves ${counted(fewest, 'block')} in a basis, and errors need at least ${MIN_BLOCKS}`,
    );
}

function isPauli(setting: Setting): setting is CountsData['settings'][number] {
  return typeof setting.basis === 'string';
}
