import { COLUMN_ROLES } from '../../../../src-shared/contract/reading.ts';
import type { ReadOptions } from '../../../../src-shared/contract/reading.ts';
import { InputError } from '../../../../src-shared/input-error.ts';
import { flagOf } from '../../../../src-shared/data/option-flags.ts';
import type { ReadContext } from '../read-context.ts';

/** These say how a notation is written. A file without that notation reads the same either way. */
const NOTATIONS: (keyof ReadOptions)[] = ['qubitOrder', 'flipCircular', 'decimal', 'textEncoding'];

/** An option that was not applied must not pass for one that was. */
export function checkOptionsUsed(context: ReadContext): void {
  const { options, preview, usedRoles } = context;
  const idle = (flag: string): InputError =>
    new InputError(`${flag} has no use in this file, which is read as: ${preview.format}`);
  for (const role of COLUMN_ROLES)
    if (options.columns?.[role] && !usedRoles.has(role))
      throw idle(`--column ${role}=${options.columns[role]}`);
  for (const [name, value] of Object.entries(options) as [keyof ReadOptions, unknown][]) {
    const isDefault =
      value === undefined || value === false || (name === 'qubitOrder' && value === 'left');
    if (isDefault || name === 'columns' || name === 'format' || preview.options.includes(name))
      continue;
    if (!NOTATIONS.includes(name)) throw idle(flagOf(name));
    context.notice(`${flagOf(name)} makes no difference for this file.`);
  }
}
