// Turns what the readers suggest into advice, by reading the files again with each suggestion.
import type {
  Advice,
  FileContent,
  Preview,
  ReadOptions,
} from '../../../../src-shared/contract/reading.ts';
import { counted } from '../../../../src-shared/display.ts';
import { describeData, summarizeData } from '../../../../src-shared/data/summary.ts';
import { ADVICE_LEAD, argumentsOf, flagsText } from '../../../../src-shared/data/option-flags.ts';
import type { Suggestion } from './question.ts';

/** One reading of the files: their content, or else what might still read them. */
export type Trial =
  | { content: FileContent; preview: Preview }
  | { content?: undefined; suggestions: readonly Suggestion[] };

/** A suggestion, together with those that led to it. */
interface Candidate {
  added: ReadOptions;
  assumptions: string[];
  /** The place of each of these suggestions in its list. A lower place is more plausible. */
  places: number[];
}

interface Found extends Candidate {
  gives: string;
  /** The summary and the first rows of the preview. */
  shown: string;
}

const MAX_ADVICE = 6;
/** A file may raise several questions in turn: which part, then how wide, then in which basis. */
const MAX_QUESTIONS = 4;
const MAX_SUGGESTIONS_FOR_A_QUESTION = 8;
/** Each trial reads the files again, so large files get fewer trials. */
const BYTES_FOR_TRIALS = 2 ** 26;
const [MIN_TRIALS, MAX_TRIALS] = [4, 40];

/** Gives the advice, the most plausible first, and the sentence that adds it to a refusal. */
export function trySuggestions(
  suggestions: readonly Suggestion[],
  given: ReadOptions,
  bytes: number,
  read: (options: ReadOptions) => Trial,
): { advice: Advice[]; sentence: string } {
  const maxTrials = Math.min(Math.max(BYTES_FOR_TRIALS / bytes, MIN_TRIALS), MAX_TRIALS);
  const queue = followUps({ added: {}, assumptions: [], places: [] }, suggestions);
  const tried = new Set<string>();
  const found: Found[] = [];
  for (let candidate; tried.size < maxTrials && (candidate = queue.shift());) {
    const flags = flagsText(candidate.added);
    if (tried.has(flags)) continue;
    tried.add(flags);
    const trial = read(merged(given, candidate.added));
    if (!trial.content) {
      // With few trials to spend, it is better to follow the most plausible answer to its end.
      const at = maxTrials < MAX_TRIALS ? 0 : queue.length;
      queue.splice(at, 0, ...followUps(candidate, trial.suggestions));
      continue;
    }
    const gives = describeContent(trial.content);
    const places = [Number(hasFewerShotsThanQubits(trial.content)), ...candidate.places];
    found.push({
      ...candidate,
      places,
      gives,
      shown: gives + JSON.stringify(trial.preview.sample),
    });
  }
  const best = found
    .sort(byPlaces)
    .filter(
      (candidate, at) => !found.slice(0, at).some((better) => isSameReading(better, candidate)),
    )
    .slice(0, MAX_ADVICE);
  const advice = best.map(({ added, assumptions, gives }) => ({
    options: merged(given, added),
    flags: argumentsOf(added),
    gives,
    assumes: assumptions.join(' and ') || null,
  }));
  const clauses = advice.map(
    ({ gives, assumes }, k) =>
      `${flagsText(best[k].added)} gives ${gives}${assumes ? `, if ${assumes}` : ''}`,
  );
  return { advice, sentence: clauses.length > 0 ? ADVICE_LEAD + clauses.join('; ') : '' };
}

export function describeContent(content: FileContent): string {
  if (content.kind === 'ket') return 'a state vector';
  if (content.kind === 'experiment') return 'an experiment';
  if (content.kind !== 'hamiltonian') return describeData(summarizeData(content.data));
  const { terms, sites, qubits } = content.model;
  return `a Hamiltonian of ${counted(terms.length, 'term')} on ${counted(sites?.length ?? qubits, 'qubit')}`;
}

function followUps(parent: Candidate, suggestions: readonly Suggestion[]): Candidate[] {
  if (parent.places.length === MAX_QUESTIONS) return [];
  return suggestions
    .slice(0, MAX_SUGGESTIONS_FOR_A_QUESTION)
    .map(({ options, assumes }, place) => ({
      added: merged(parent.added, options),
      assumptions: [...new Set([...parent.assumptions, ...(assumes ? [assumes] : [])])],
      places: [...parent.places, place],
    }));
}

function merged(first: ReadOptions, second: ReadOptions): ReadOptions {
  const columns = (first.columns ?? second.columns) && { ...first.columns, ...second.columns };
  const units = (first.units ?? second.units) && { ...first.units, ...second.units };
  return { ...first, ...second, ...(columns && { columns }), ...(units && { units }) };
}

/** Such a reading has usually mixed up the axes of an array, so it is ranked last. */
function hasFewerShotsThanQubits(content: FileContent): boolean {
  if (content.kind !== 'data') return false;
  const { shots, qubits } = summarizeData(content.data);
  return shots !== null && shots > 1.5 && shots < (qubits ?? 0);
}

/** Two kinds of option may select the same data, as a part and the path of a role can. */
function isSameReading(first: Found, second: Found): boolean {
  const kinds = ({ added }: Found): string => Object.keys(added).join();
  return first.shown === second.shown && kinds(first) !== kinds(second);
}

function byPlaces({ places: first }: Candidate, { places: second }: Candidate): number {
  const at = first.findIndex((place, k) => place !== second[k]);
  return at < 0 ? 0 : first[at] - second[at];
}
