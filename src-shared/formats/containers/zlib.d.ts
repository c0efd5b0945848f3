// All of Node that shared code may see. The hosts check it against Node's own types.
declare module 'node:zlib' {
  type Decode = (
    bytes: Uint8Array,
    options: { chunkSize?: number; maxOutputLength: number; finishFlush?: number },
  ) => Uint8Array;

  export const constants: { Z_SYNC_FLUSH: number };
  export const crc32: (data: Uint8Array) => number;
  export const gunzipSync: Decode;
  export const inflateRawSync: Decode;
  export const inflateSync: Decode;
}
