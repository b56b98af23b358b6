// The start that images and settings records share: a magic number, a CRC-32 and a length.

import { CRC_OFFSET, LENGTH_OFFSET } from "./flash-map.ts";

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (-(crc & 1) & 0xedb88320);
  return crc;
});

/** The CRC-32 of zlib, which Node 20 and browsers do not offer. */
export function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = (crc >>> 8) ^ CRC_TABLE[(crc ^ bytes[i]) & 0xff];
  return ~crc >>> 0;
}

export function fieldsOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Fills in the three fields of a block that is otherwise complete. */
export function seal<Block extends Uint8Array>(block: Block, magic: number): Block {
  const fields = fieldsOf(block);
  fields.setUint32(0, magic);
  fields.setUint32(LENGTH_OFFSET, block.length);
  fields.setUint32(CRC_OFFSET, crc32(block.subarray(LENGTH_OFFSET)));
  return block;
}

/** The block at the start of `bytes`. Throws, with the reason as the message, unless it is whole. */
export function unseal(bytes: Uint8Array, magic: number, minBytes: number): Uint8Array {
  const fields = fieldsOf(bytes);
  if (bytes.subarray(0, 4).every((byte) => byte === 0xff)) throw new Error("is erased");
  if (bytes.length < minBytes || fields.getUint32(0) !== magic) throw new Error("has a bad header");
  const length = fields.getUint32(LENGTH_OFFSET);
  if (length < minBytes || length > bytes.length) throw new Error("has a bad length");
  if (crc32(bytes.subarray(LENGTH_OFFSET, length)) !== fields.getUint32(CRC_OFFSET)) throw new Error("has a bad CRC");
  return bytes.subarray(0, length);
}
