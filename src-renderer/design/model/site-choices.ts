import { IONS, spinText } from '../../../src-shared/model/ions.ts';

/** What a site can be chosen to be: a spin, or an ion that brings its own spin and g. */
export const SITE_CHOICES: [value: string, label: string][] = [
  ...[0.5, 1, 1.5, 2, 2.5, 3, 3.5]
    .map(spinText)
    .map((spin): [string, string] => [spin, `spin ${spin}`]),
  ...IONS.map(({ name, spin, isLanthanide }): [string, string] => [
    name,
    `${name}, ${isLanthanide ? 'J' : 'S'} = ${spinText(spin)}`,
  ]),
];
