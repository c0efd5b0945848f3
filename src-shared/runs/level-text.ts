// A magnet's levels as a table shows them.

import { clamp } from '../algebra/vector.ts';
import type { EnergyLevel, Quantity } from '../contract/physics.ts';
import { spinText } from '../model/ions.ts';

const COMPONENTS_SHOWN = 3;

export const LEVEL_HEADERS = {
  energy: 'energy',
  states: 'states',
  character: 'spin or composition',
  g: 'g values',
};

export function levelText({
  energy,
  states,
  spin,
  composition,
  g,
}: EnergyLevel): Record<keyof typeof LEVEL_HEADERS, string> {
  const isSharp = spin && Math.abs(2 * spin.value - Math.round(2 * spin.value)) < 1e-6;
  const parts = composition
    .slice(0, COMPONENTS_SHOWN)
    .map(({ m, ...weight }) => `${conciseText(weight, 2)} |${m === 0 ? '' : '±'}${spinText(m)}⟩`);
  return {
    energy: conciseText(energy, 3),
    states: String(states),
    character: [
      spin &&
        (isSharp
          ? `S = ${spinText(Math.round(2 * spin.value) / 2)}`
          : `S ≈ ${conciseText(spin, 2)}`),
      parts.join(' + '),
    ]
      .filter(Boolean)
      .join(': '),
    g: g?.map((value) => conciseText(value, 3)).join(', ') ?? '',
  };
}

/** Says where the errors of these levels come from, or why they have none. */
export function levelsCaption(levels: readonly EnergyLevel[], unit: string | null): string {
  const errors = levels.some(({ energy }) => energy.error === null)
    ? 'They have no errors, because the linear errors of the parameters are not valid.'
    : 'Brackets hold the error of the last digits, which is carried over from the parameters. Where residuals are correlated, it is widened by the largest factor that any parameter needs.';
  return `The lowest levels in zero field${unit ? `, in ${unit}` : ''}. ${errors}`;
}

/** Such as 12.34(56). An error below the last of `places` decimals is not shown, since it would not change them. */
function conciseText({ value, error }: Quantity, places: number): string {
  if (!error || error < 0.05 * 10 ** -places) return String(Number(value.toFixed(places)));
  const shown = clamp(1 - Math.floor(Math.log10(error)), 0, places + 1);
  return `${value.toFixed(shown)}(${error >= 1 ? error.toFixed(shown) : Math.round(error * 10 ** shown)})`;
}
