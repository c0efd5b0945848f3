import { z } from 'zod';
import { RUN_SORT_KEYS } from '../../src-shared/contract/methods.ts';
import type { RunSummary } from '../../src-shared/contract/run.ts';
import { duration, ifAny, magnitude, significant } from '../../src-shared/display.ts';
import { describeEngine } from '../../src-shared/runs/description.ts';
import { pValueText } from '../../src-shared/runs/verdict.ts';
import { dateTime } from '../controls/wording.ts';
import { Preference } from '../state/preferences.svelte.ts';

export type RunKey = (typeof RUN_SORT_KEYS)[number];

interface RunColumn {
  label: string;
  width?: number;
  leastWidth?: number;
  right?: boolean;
  /** The field itself by default. */
  text?(run: RunSummary): string | null;
}

export const RUN_COLUMNS: Record<RunKey, RunColumn> = {
  id: { label: '#', width: 56, right: true },
  name: { label: 'Name', leastWidth: 140 },
  status: { label: 'Status', width: 116 },
  goodness: {
    label: 'Verdict, p',
    width: 146,
    text: ({ goodness }) => ifAny(goodness, ({ p }) => pValueText(p)),
  },
  createdAt: { label: 'Created', width: 134, text: ({ createdAt }) => dateTime(createdAt) },
  model: { label: 'Model', width: 124 },
  source: { label: 'Data', width: 160 },
  qubits: { label: 'Qubits', width: 70, right: true },
  termCount: { label: 'Terms', width: 70, right: true },
  beta: { label: 'β', width: 64, right: true, text: ({ beta }) => significant(beta) },
  seed: { label: 'Seed', width: 66, right: true },
  solver: { label: 'Solver', width: 80 },
  engine: { label: 'Engine', width: 130, text: ({ engine }) => ifAny(engine, describeEngine) },
  iterations: { label: 'Iterations', width: 86, right: true },
  evaluations: { label: 'Evaluations', width: 96, right: true },
  seconds: {
    label: 'Fit time',
    width: 80,
    right: true,
    text: ({ seconds }) => ifAny(seconds, duration),
  },
  totalSeconds: {
    label: 'Time',
    width: 80,
    right: true,
    text: ({ totalSeconds }) => ifAny(totalSeconds, duration),
  },
  residual: {
    label: 'Residual',
    width: 84,
    right: true,
    text: ({ residual }) => ifAny(residual, magnitude),
  },
  loss: { label: 'Loss', width: 88, right: true, text: ({ loss }) => ifAny(loss, magnitude) },
  entropy: {
    label: 'Uncorrected entropy',
    width: 150,
    right: true,
    text: ({ entropy }) => ifAny(entropy, (own) => significant(own, 6)),
  },
  tags: { label: 'Tags', width: 70, text: ({ tags }) => tags.join(', ') },
  notes: { label: 'Notes', width: 180 },
};

const key = z.enum(RUN_SORT_KEYS);

export const layout = new Preference<{ shown: RunKey[]; sort: RunKey; descending: boolean }>(
  'history-layout',
  z.object({ shown: z.array(key), sort: key, descending: z.boolean() }),
  {
    shown: ['id', 'name', 'status', 'goodness', 'createdAt', 'model', 'solver', 'tags'],
    sort: 'id',
    descending: true,
  },
);
