import { availableParallelism } from 'node:os';
import { checkSetup } from '../check-setup.ts';
import { chooseEngine } from '../../engines/index.ts';
import { runsChanged } from '../context.ts';
import type { Area, Handlers } from '../context.ts';
import { PRODUCT_VERSION } from '../version.ts';

export const CONCURRENCY_KEY = 'queue.concurrency';

export const settingHandlers: Handlers<Area<'lab' | 'queue' | 'designs' | 'preferences'>> = {
  'lab.info': () => ({ version: PRODUCT_VERSION, cores: availableParallelism() }),

  'queue.get': (_, { store, scheduler }) => ({
    concurrency: scheduler.concurrency,
    ...store.runs.queue(),
  }),

  'queue.setConcurrency'({ concurrency }, context) {
    context.store.notebook.setPreference(CONCURRENCY_KEY, concurrency);
    context.scheduler.concurrency = concurrency;
    return runsChanged(context, []);
  },

  'designs.list': (_, { store }) => store.notebook.designs(),

  'designs.save'(design, { store }) {
    store.notebook.saveDesign(design);
    return null;
  },

  'designs.delete'({ name }, { store }) {
    store.notebook.deleteDesign(name);
    return null;
  },

  'designs.estimate'(input, { jobs }) {
    for (const setup of input.setups) chooseEngine(setup);
    return jobs.run('estimate', input);
  },

  'designs.rehearse'(input, { jobs }) {
    checkSetup(input.setup, { kind: 'simulated' });
    return jobs.run('rehearse', input);
  },

  'preferences.get': ({ key }, { store }) => store.notebook.preference(key),

  'preferences.set'({ key, value }, { store }) {
    store.notebook.setPreference(key, value);
    return null;
  },
};
