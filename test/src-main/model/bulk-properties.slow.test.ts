import { it } from 'vitest';
import { expectBulkCase, isLarge } from '../../support/model-files.ts';
import { referenceCases } from '../../support/reference.ts';

it.each(referenceCases('models').bulk.filter(isLarge))(
  'agrees with the oracle on $name',
  expectBulkCase,
);
