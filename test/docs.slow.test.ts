import { it } from 'vitest';
import { expectCommandsToWork, OTHER_PAGES } from './support/manual.ts';

it.each(OTHER_PAGES)('the commands in %s work, in order', expectCommandsToWork);
