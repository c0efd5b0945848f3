export const VIEWS = ['start', 'design', 'data', 'history', 'compare', 'studies', 'help'] as const;
export type View = (typeof VIEWS)[number] | 'run';

function parse(): { view: View; id: number | null } {
  const [name, number] = location.hash.slice(1).split('/');
  const id = /^[1-9]\d*$/.test(number) ? Number(number) : null;
  return {
    view: name === 'run' && id ? name : (VIEWS.find((view) => view === name) ?? 'start'),
    id,
  };
}

/** The view lives in the address's hash, so that Back and a reload work. */
export const route = $state(parse());
window.addEventListener('hashchange', () => Object.assign(route, parse()));

export function link(view: View, id?: number): string {
  return id ? `#${view}/${id}` : `#${view}`;
}

export function go(view: View, id?: number): void {
  location.hash = link(view, id);
}
