/** The only channels between the page and the main process. */
export const CHANNELS = {
  call: 'lab:call',
  event: 'lab:event',
  openFile: 'file:open',
  openDropped: 'file:drop',
  saveFile: 'file:save',
} as const;
