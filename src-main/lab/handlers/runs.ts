import { fittedBy } from '../../../src-shared/runs/fitted-setup.ts';
import { isActive } from '../../../src-shared/runs/status.ts';
import type { HistoryPage } from '../../../src-shared/contract/run.ts';
import { modelEntries } from '../../../src-shared/runs/experiment.ts';
import { InputError } from '../../../src-shared/input-error.ts';
import { runsChanged } from '../context.ts';
import type { Area, Handlers } from '../context.ts';
import { exportRuns } from '../export/export-runs.ts';
import { foldedRuns } from '../folded-runs.ts';
import { importBytes } from '../import-runs.ts';
import { resolveData } from '../inputs.ts';
import { learnedBy, learnedWithData } from '../learned.ts';
import { testNested } from '../nested-models.ts';
import { startRuns } from '../start-runs.ts';

export const runHandlers: Handlers<Area<'runs'>> = {
  'runs.start': ({ setups, data }, context) =>
    startRuns(context, setups, resolveData(context, data)),
  'runs.list': (query, { store }) => store.runs.list(query),
  'runs.get': ({ id }, { store }) => store.runs.get(id),
  'runs.tags': (_, { store }) => store.runs.tags(),

  'runs.folded': (query, { store }) => store.connection.read(() => foldedRuns(store, query)),

  'runs.history'({ id, from, limit }, { store }): HistoryPage {
    const found = store.runs.history(id, from, limit + 1);
    const rows = found.slice(0, limit);
    return {
      iteration: rows.map((row) => row.iteration),
      evaluations: rows.map((row) => row.evaluations),
      seconds: rows.map((row) => row.seconds),
      objective: rows.map((row) => row.objective),
      loss: rows.map((row) => row.loss),
      residual: rows.map((row) => row.residual),
      more: found.length > limit,
    };
  },

  'runs.annotate'(args, context) {
    context.store.writer.annotate(args);
    return runsChanged(context, [args.id]);
  },

  'runs.tag'({ ids, tag }, context) {
    const { connection, runs, writer } = context.store;
    connection.write(() =>
      ids.forEach((id) => writer.annotate({ id, tags: [...(runs.summary(id)?.tags ?? []), tag] })),
    );
    return runsChanged(context, ids);
  },

  'runs.cancel'({ ids }, context) {
    context.store.queue.cancel(ids);
    return runsChanged(context, ids);
  },

  'runs.continue'({ id, solver }, context) {
    const run = context.store.runs.get(id);
    if (isActive(run.status)) throw new InputError(`run ${id} is still ${run.status}`);
    const { setup } = run;
    let { start } = setup.solver;
    // A search for terms starts again from none.
    if (run.terms.length > 0 && !setup.discover) {
      const fitted = fittedBy(run);
      const entries = modelEntries(fitted.setup.model);
      start = fitted.mu.filter((_, e) => !entries[e].fixed);
    }
    return startRuns(
      context,
      [{ ...setup, solver: { ...(solver ?? setup.solver), start } }],
      context.store.data.ofRun(id),
      { continuedFrom: id },
    )[0];
  },

  'runs.repeat': ({ id }, context) =>
    startRuns(context, [context.store.runs.get(id).setup], context.store.data.ofRun(id))[0],

  'runs.delete'({ ids }, context) {
    context.store.queue.cancel(ids);
    context.store.writer.setDeleted(ids, true);
    return runsChanged(context, ids);
  },

  'runs.restore'({ ids }, context) {
    context.store.writer.setDeleted(ids, false);
    return runsChanged(context, ids);
  },

  'runs.export': ({ ids, kind }, context) => exportRuns(context, ids, kind),
  'runs.import': (file, context) => {
    const bytes = context.uploads.bytesOf(file);
    context.uploads.release([file]);
    return importBytes(context, file.name, bytes);
  },

  'runs.analyze'({ id }, { store, jobs }) {
    const run = store.runs.get(id);
    const { setup, data } = run;
    // The theory is about the fixed point, which exact simulated data name outright.
    if (data.kind !== 'simulated' || data.shots || setup.thermometry)
      return jobs.run('analyze', learnedBy(run));
    return jobs.run('analyze', { setup, mu: modelEntries(setup.model).map(({ mu = 0 }) => mu) });
  },

  'runs.state': ({ id, ...state }, { store, jobs }) =>
    jobs.run('state', learnedBy(store.runs.get(id), state)),

  'runs.predict': ({ id, observables, ...state }, context) =>
    context.jobs.run('predict', { ...learnedWithData(context, id, state), observables }),

  'runs.quantities': ({ id, block, conditions, ...request }, context) =>
    context.jobs.run(
      'quantities',
      { ...learnedWithData(context, id, { block, conditions }), ...request },
      {
        onProgress: ({ stage, fraction }) =>
          context.emit({ type: 'analysis-progress', id, stage, fraction }),
      },
    ),

  'runs.profile': ({ id, parameter }, context) =>
    context.jobs.run('profile', { ...learnedWithData(context, id), parameter }),

  'runs.levels'({ id, ...request }, { store, jobs }) {
    const { setup, mu, conditions } = learnedBy(store.runs.get(id));
    const { model } = setup;
    if (model.kind !== 'file') throw new InputError(`run ${id} is not of a model file`);
    const parameters = model.parameters.map((parameter, j) => ({ ...parameter, value: mu[j] }));
    const fitted = {
      ...setup,
      model: { ...model, parameters },
      solver: { ...setup.solver, start: undefined },
    };
    return jobs.run('simulateCurves', {
      setup: fitted,
      temperatures: [],
      set: conditions?.set,
      ...request,
    });
  },

  'runs.testNested': ({ ids }, context) => testNested(context, ids),
};
