// COM3's bytes, between the nibble frame and the terminal.

import { BYTE_QUEUE_HEADER_BYTES, ByteQueue } from "../base/byte-queue";

/** More than a frame carries. */
const LINK_BYTES = 128;

export const com3Received = ByteQueue.at(memory.data(BYTE_QUEUE_HEADER_BYTES + LINK_BYTES, 4), LINK_BYTES);
export const com3ToSend = ByteQueue.at(memory.data(BYTE_QUEUE_HEADER_BYTES + LINK_BYTES, 4), LINK_BYTES);
