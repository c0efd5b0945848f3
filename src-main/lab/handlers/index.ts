import type { Handlers } from '../context.ts';
import { dataHandlers } from './data.ts';
import { figureHandlers } from './figures.ts';
import { runHandlers } from './runs.ts';
import { settingHandlers } from './settings.ts';
import { studyHandlers } from './studies.ts';

export const HANDLERS: Handlers = {
  ...runHandlers,
  ...dataHandlers,
  ...studyHandlers,
  ...figureHandlers,
  ...settingHandlers,
};
