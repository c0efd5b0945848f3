export {
  layOut,
  origin,
  steps,
  reach,
  tables,
  slots,
  signs,
  weights,
  series,
  results,
} from './memory';
export { findBounds } from './lanczos';
export { traceColumns } from './trace';
export { sampleColumns } from './sample';
