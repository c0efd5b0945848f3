export { addProduct, PACKING_BYTES } from './product';
export { diagonalise } from './eigen';

/** Where the host may put its arrays. */
export function heapStart(): usize {
  return (__heap_base + 63) & ~63;
}
