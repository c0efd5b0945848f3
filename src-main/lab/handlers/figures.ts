import type { Area, Handlers } from '../context.ts';
import { exportedFile } from '../export/export-runs.ts';

export const figureHandlers: Handlers<Area<'figures'>> = {
  'figures.pdf': async ({ name, page }, { jobs }) =>
    exportedFile(
      `${name}.pdf`,
      'application/pdf',
      await jobs.run('printFigure', { title: name, page }),
    ),
};
