import type { Setup } from '../../../src-shared/contract/experiment.ts';
import type { Workbench } from '../workbench.ts';
import { operatorSubject } from './operator-subject.ts';
import { pauliSubject } from './pauli-subject.ts';
import type { Subject } from './subject.ts';

export function prepare(setup: Setup, workbench: Workbench): Subject {
  const { model } = setup;
  return model.kind === 'pauli'
    ? pauliSubject(setup, model, workbench)
    : operatorSubject(setup, model, workbench);
}
