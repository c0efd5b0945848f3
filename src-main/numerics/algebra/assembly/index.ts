export { addProduct, PACKING_BYTES } from './product';
export { implicitQL } from './implicit-ql';
export { addSparseProduct } from './sparse';
export { transformBack, tridiagonalise } from './tridiagonal-form';

/** Where the host may put its arrays. */
export function heapStart(): usize {
  return (__heap_base + 63) & ~63;
}
