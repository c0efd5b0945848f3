import { interpolateRdBu } from 'd3-scale-chromatic';
import { clamp } from '../algebra/vector.ts';
import { positions } from './plot.ts';

export interface Palette {
  text: string;
  /** Behind the plot. */
  ground: string;
  grid: string | null;
  axis: string;
  series: readonly string[];
}

/** Okabe and Ito's colours, which stay apart under every common colour blindness; lighter on dark. */
export const PALETTES: Record<'light' | 'dark' | 'paper', Palette> = {
  light: {
    text: '#454e5c',
    ground: '#ffffff',
    grid: '#eef0f4',
    axis: '#8a94a3',
    series: ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#333333'],
  },
  dark: {
    text: '#b3bbc8',
    ground: '#1c2027',
    grid: '#292e38',
    axis: '#6b7688',
    series: ['#56b4e9', '#f58a3d', '#2fc99c', '#e49cc4', '#f0e442', '#8f9bff', '#e3e7ee'],
  },
  paper: {
    text: '#000000',
    ground: '#ffffff',
    grid: null,
    axis: '#000000',
    series: ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000'],
  },
};

/** With five dashes and seven colours, 35 series look different, and neighbours differ in grey print too. */
const DASHES = [[], [7, 3], [2, 2.5], [9, 3, 2, 3], [13, 4]];

/** A series with this style is grey. */
export const MUTED_STYLE = -1;

export function lineStyle(palette: Palette, style: number): { colour: string; dash: number[] } {
  if (style === MUTED_STYLE) return { colour: '#9aa1ab', dash: [] };
  return {
    colour: palette.series[style % palette.series.length],
    dash: DASHES[style % DASHES.length],
  };
}

export const ZERO_SHADE = 127;
export const UNKNOWN_SHADE = 255;

/** Blue for −1, through white, to red for +1; and then grey. */
export const SHADES = [
  ...positions(255).map((k) => interpolateRdBu(0.5 - 0.45 * (k / ZERO_SHADE - 1))),
  'rgb(140, 140, 140)',
];

export function shadeOf(share: number): number {
  return Math.round(ZERO_SHADE * (1 + clamp(share, -1, 1)));
}

export function signedColour(share: number): string {
  return SHADES[shadeOf(share)];
}

/** For text on that colour. */
export function inkOn(share: number): string {
  return Math.abs(share) > 0.62 ? '#ffffff' : '#10141a';
}

/** Red, green and blue, of a palette's colour or a shade. */
export function channelsOf(colour: string): [number, number, number] {
  const [red, green, blue] = colour.startsWith('#')
    ? (colour.match(/\w\w/g) ?? []).map((own) => parseInt(own, 16))
    : (colour.match(/\d+/g) ?? []).map(Number);
  return [red, green, blue];
}
