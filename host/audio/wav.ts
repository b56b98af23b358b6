// The WAV container, with its big-endian (RIFX) and 64-bit (RF64, BW64) forms.

import { type ByteReader, latin1, viewOf } from "./byte-reader.ts";
import { needsConversion } from "./identify.ts";
import { type PcmFormat, SAMPLE_RATE_HZ, sampleReader } from "./pcm-format.ts";

export interface PcmLayout {
  format: PcmFormat;
  /** Infinite where the writer could not know it. */
  dataBytes: number;
}

const MIN_RATE_HZ = 4000;
const MAX_RATE_HZ = 384000;
const UNKNOWN_SIZE = 0xffffffff;
const EXTENSIBLE = 0xfffe;
const ENCODINGS: Record<number, PcmFormat["encoding"]> = { 1: "integer", 3: "float", 6: "a-law", 7: "mu-law" };
const COMPRESSED: Record<number, string> = { 2: "ADPCM", 17: "IMA ADPCM", 49: "GSM", 80: "MPEG", 85: "MP3" };
const COMMON_CHUNK = /^(fmt |data|fact|LIST|JUNK|bext|id3 |ID3 )$/;
const TAG_CHUNK = /^(LIST....(INFO|adtl)|(id3|ID3) ....ID3)/s;
const TAG_SIGNATURE_BYTES = 12;

function parseFormat(bytes: Uint8Array, littleEndian: boolean, name: string): PcmFormat {
  if (bytes.length < 16) throw new Error(`${name} is a damaged WAV file: its format chunk is cut short`);
  const view = viewOf(bytes);
  const word = (at: number): number => view.getUint16(at, littleEndian);
  // Big-endian writers differ on which half of the sub-format's first field holds the tag.
  const tag = word(0) === EXTENSIBLE && bytes.length >= 28 ? word(24) || word(26) : word(0);
  const encoding = ENCODINGS[tag];
  if (!encoding) throw needsConversion(name, `a WAV file of ${COMPRESSED[tag] ?? `compressed (type ${tag})`} audio`);

  const [channels, rateHz, bits] = [word(2), view.getUint32(4, littleEndian), word(14)];
  if (channels === 0) throw new Error(`${name} is a damaged WAV file: it has no channels`);
  if (rateHz < MIN_RATE_HZ || rateHz > MAX_RATE_HZ) {
    throw new Error(`${name} has a sample rate of ${rateHz} Hz; it must be from ${MIN_RATE_HZ} to ${MAX_RATE_HZ} Hz`);
  }
  const format = { encoding, bytesPerSample: Math.ceil(bits / 8), littleEndian, channels, rateHz };
  if (!sampleReader(format)) throw needsConversion(name, `a WAV file of ${bits}-bit ${encoding} samples`);
  if (word(12) > channels * format.bytesPerSample) throw needsConversion(name, "a WAV file of padded samples");
  return format;
}

/** Writers to a pipe leave 0, or something close to the largest signed or unsigned size. */
function isPlaceholder(size: number): boolean {
  return size === 0 || (size >= 0x7fff0000 && size <= 0x80000000) || size >= 0xffff0000;
}

async function atCommonChunk(reader: ByteReader): Promise<boolean> {
  return COMMON_CHUNK.test(latin1(await reader.peek(4)));
}

/** Reads up to the first sample. */
export async function readWavHeader(reader: ByteReader): Promise<PcmLayout> {
  const littleEndian = latin1(await reader.read(12)).slice(0, 4) !== "RIFX";
  let format: PcmFormat | undefined;
  let longSize: number | undefined;
  for (let head = await reader.read(8); head.length === 8; head = await reader.read(8)) {
    const id = latin1(head.subarray(0, 4));
    const size = viewOf(head).getUint32(4, littleEndian);
    if (id === "data") {
      if (!format) throw new Error(`${reader.name} is a damaged WAV file: no format chunk comes before its samples`);
      if (size === UNKNOWN_SIZE && longSize) return { format, dataBytes: longSize };
      const isEmpty = size === 0 && (await atCommonChunk(reader));
      return { format, dataBytes: isPlaceholder(size) && !isEmpty ? Number.POSITIVE_INFINITY : size };
    }
    const body = await reader.peek(Math.min(size, 40));
    if (id === "fmt ") format = parseFormat(body, littleEndian, reader.name);
    if (id === "ds64" && body.length >= 16) longSize = Math.max(0, Number(viewOf(body).getBigInt64(8, true)));
    await reader.skip(size);
    // An odd chunk is followed by a pad byte, which some writers forget.
    if (size % 2 === 1 && !(await atCommonChunk(reader))) await reader.skip(1);
  }
  throw new Error(`${reader.name} is a damaged WAV file: it ends before its samples start`);
}

/**
 * Reads what has arrived of samples of unknown length, and nothing once they end. A writer to a pipe may append tags,
 * so this waits for more only where the bytes look like the start of one.
 */
export async function readUpToTags(reader: ByteReader, unit: number): Promise<Uint8Array> {
  let bytes = await reader.arrived(unit);
  const count = bytes.length;
  for (let at = 0; at + 1 < count; at++) {
    const pair = (bytes[at] << 8) | bytes[at + 1];
    if (pair !== 0x4c49 && pair !== 0x4944 && pair !== 0x6964) continue; // "LI", "ID", "id"
    bytes = await reader.arrived(at + TAG_SIGNATURE_BYTES);
    if (TAG_CHUNK.test(latin1(bytes.subarray(at, at + TAG_SIGNATURE_BYTES)))) return reader.readUnits(unit, at);
  }
  return reader.readUnits(unit, count);
}

/** The header of a 16-bit mono WAV file. A length that is unknown, or past 4 GB, is marked as running to the end. */
export function wavHeader(sampleCount: number, rateHz = SAMPLE_RATE_HZ): Uint8Array {
  const header = new TextEncoder().encode("RIFF....WAVEfmt ....................data....");
  const view = viewOf(header);
  view.setUint32(4, Math.min(36 + 2 * sampleCount, UNKNOWN_SIZE), true);
  view.setUint32(16, 16, true);
  view.setUint16(20, 1, true); // integer samples
  view.setUint16(22, 1, true); // channels
  view.setUint32(24, rateHz, true);
  view.setUint32(28, 2 * rateHz, true); // bytes a second
  view.setUint16(32, 2, true); // bytes a sample
  view.setUint16(34, 16, true); // bits a sample
  view.setUint32(40, Math.min(2 * sampleCount, UNKNOWN_SIZE), true);
  return header;
}
