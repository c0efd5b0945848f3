import { holds, type Drawing, type Span, type Viewport } from '../../src-shared/figures/drawing.ts';
import type { Place } from '../../src-shared/physics/lattice.ts';

/** Nearer than this, a range's ends could no longer be told apart. */
const LEAST_RELATIVE_SPAN = 1e-12;

/** By pixels of the frame. */
export function panned(
  { viewport: { x, y }, frame }: Pick<Drawing, 'viewport' | 'frame'>,
  right: number,
  down: number,
): Viewport {
  const moved = ([from, to]: Span, share: number): Span => [
    from - share * (to - from),
    to - share * (to - from),
  ];
  return { x: moved(x, right / frame.width), y: moved(y, -down / frame.height) };
}

/** About a point, if that is in the frame, and else about its middle. */
export function zoomed({ viewport, frame }: Drawing, factor: number, point?: Place): Viewport {
  const [across, up] =
    point && holds(frame, point.x, point.y)
      ? [(point.x - frame.x) / frame.width, 1 - (point.y - frame.y) / frame.height]
      : [0.5, 0.5];
  const narrowed = ([from, to]: Span, share: number): Span => {
    const fixed = from + share * (to - from);
    return [fixed + (from - fixed) / factor, fixed + (to - fixed) / factor];
  };
  const next = { x: narrowed(viewport.x, across), y: narrowed(viewport.y, up) };
  const isSound = [next.x, next.y].every(
    ([from, to]) => Math.abs(to - from) > LEAST_RELATIVE_SPAN * Math.abs(from),
  );
  return isSound ? next : viewport;
}
