import { interpolateRdBu } from 'd3-scale-chromatic';
import type { Theme } from '../state/theme.svelte.ts';

export interface Palette {
  text: string;
  grid: string;
  axis: string;
  series: readonly string[];
}

/** Okabe and Ito's colours, which stay apart under every common colour blindness; lighter on dark. */
export const PALETTES: Record<Theme | 'paper', Palette> = {
  light: {
    text: '#454e5c',
    grid: '#e9ecf0',
    axis: '#aab2be',
    series: ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#333333'],
  },
  dark: {
    text: '#b3bbc8',
    grid: '#292e38',
    axis: '#566070',
    series: ['#56b4e9', '#f58a3d', '#2fc99c', '#e49cc4', '#f0e442', '#8f9bff', '#e3e7ee'],
  },
  paper: {
    text: '#000000',
    grid: '#e6e6e6',
    axis: '#000000',
    series: ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000'],
  },
};

/** Five against seven colours, so 35 series differ, and neighbours differ in grey print too. */
const DASHES = [[], [7, 3], [2, 2.5], [9, 3, 2, 3], [13, 4]];

export function lineStyle(palette: Palette, style: number): { colour: string; dash: number[] } {
  return {
    colour: palette.series[style % palette.series.length],
    dash: DASHES[style % DASHES.length],
  };
}

/** Blue for −1, through white, to red for +1. */
export function signedColour(share: number): string {
  return interpolateRdBu(0.5 - 0.45 * Math.max(-1, Math.min(1, share)));
}
