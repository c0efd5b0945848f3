export {
  layOut,
  origin,
  steps,
  reach,
  tables,
  slots,
  signs,
  factors,
  weights,
  series,
  results,
} from './memory';
export { findBounds } from './lanczos';
export { traceColumns } from './trace';
export { sampleColumns } from './sample';
