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
  blockSum,
  spare,
} from './memory';
export { findBounds } from './lanczos';
export { filterBasis, traceColumns } from './trace';
export { filterColumns, sampleColumns } from './sample';
export { matrixElements } from './matrix-elements';
export { addProducts } from './products';
