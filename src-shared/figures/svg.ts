import type { Page, PathShape, TextShape } from '../contract/figure.ts';
import { textRuns } from './rich-text.ts';

/** Verdana has nearly the same widths, where the first is missing. */
export const PRINT_FONTS = "'DejaVu Sans', Verdana, sans-serif";

/** As text of XML or HTML, which take no control characters. */
export function escaped(text: string): string {
  return text
    .toWellFormed()
    .replace(/[\p{Cc}\uFFFE\uFFFF]/gu, ' ')
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** This is finer than any printer, and keeps the file small. */
const short = (value: number): number => Math.round(100 * value) / 100;

export function coordinates(x: number, y: number): string {
  return `${short(x)} ${short(y)}`;
}

/** Text stays text, so that it can be edited and searched. `name` tells the clips of several in one document apart. */
export function writeSvg({ width, height, layers }: Page, name = 'figure'): string {
  const groups = layers.map(({ clip, shapes }, k) => {
    const body = shapes
      .map((shape) => (shape.kind === 'path' ? pathElement(shape) : textElement(shape)))
      .join('\n');
    return clip
      ? `<clipPath id="${name}-${k}"><rect x="${short(clip.x)}" y="${short(clip.y)}" width="${short(clip.width)}" height="${short(clip.height)}"/></clipPath>\n<g clip-path="url(#${name}-${k})">\n${body}\n</g>`
      : body;
  });
  const [w, h] = [short(width), short(height)];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${w}pt" height="${h}pt" viewBox="0 0 ${w} ${h}" font-family="${PRINT_FONTS}" stroke-linejoin="round">`,
    `<rect width="${w}" height="${h}" fill="#ffffff"/>`,
    ...groups,
    '</svg>\n',
  ].join('\n');
}

function pathElement({ d, stroke, fill = 'none', width = 1, dash, opacity }: PathShape): string {
  const attributes = [
    `fill="${fill}"`,
    stroke && `stroke="${stroke}" stroke-width="${short(width)}"`,
    dash?.length && `stroke-dasharray="${dash.map(short).join(' ')}"`,
    opacity && `opacity="${opacity}"`,
  ];
  return `<path ${attributes.filter(Boolean).join(' ')} d="${d}"/>`;
}

function textElement({ text, x, y, size, fill, anchor, upright }: TextShape): string {
  const runs = textRuns(text).map(({ text: own, scale, drop }, k, all) => {
    const sized = scale === 1 ? '' : ` font-size="${short(scale * size)}"`;
    return `<tspan dy="${short(size * (drop - (all[k - 1]?.drop ?? 0)))}"${sized}>${escaped(own)}</tspan>`;
  });
  const place = `translate(${coordinates(x, y)})${upright ? ' rotate(-90)' : ''}`;
  return `<text transform="${place}" font-size="${short(size)}" fill="${fill}" text-anchor="${anchor}" xml:space="preserve">${runs.join('')}</text>`;
}
