// The main image as Motorola S-records, which is what PROG takes.

import { isInSector, mainAddress, mainRegion } from "./flash.ts";
import { FIRST_MAIN_SECTOR, FLASH_BYTES, SPARE_SECTOR } from "./flash-map.ts";
import { textLines } from "./text-lines.ts";

/** Short enough for a record to fit in a REM command. It divides a sector. */
const DATA_BYTES = 64;
/** By record type. There is no S4. */
const ADDRESS_BYTES = [2, 2, 3, 4, 0, 2, 3, 4, 3, 2];

function sum(bytes: number[]): number {
  return bytes.reduce((total, byte) => total + byte, 0) & 0xff;
}

export function sRecord(type: number, address: number, data: Iterable<number> = []): string {
  const width = ADDRESS_BYTES[type];
  const body = [...Array.from({ length: width }, (_, i) => (address >>> (8 * (width - 1 - i))) & 0xff), ...data];
  const bytes = [body.length + 1, ...body];
  const digits = [...bytes, 0xff - sum(bytes)].map((byte) => byte.toString(16).padStart(2, "0"));
  return `S${type}${digits.join("").toUpperCase()}`;
}

/** The records of a main image, with no line ends. */
export function sRecordLines(mainImage: Uint8Array): string[] {
  const data: string[] = [];
  for (let offset = 0; offset < mainImage.length; offset += DATA_BYTES) {
    data.push(sRecord(2, mainAddress(offset), mainImage.subarray(offset, offset + DATA_BYTES)));
  }
  const header = sRecord(0, 0, new TextEncoder().encode("faa20"));
  return [header, ...data, sRecord(5, data.length), sRecord(8, FIRST_MAIN_SECTOR)];
}

export function toSRecords(mainImage: Uint8Array): string {
  return `${sRecordLines(mainImage).join("\r\n")}\r\n`;
}

interface SRecord {
  type: number;
  address: number;
  data: number[];
}

function parseRecord(line: string): SRecord {
  if (!/^S[0-35-9][0-9A-F]*$/i.test(line)) throw new Error("is not an S-record");
  const type = Number(line[1]);
  const bytes = (line.slice(2).match(/../g) ?? []).map((pair) => Number.parseInt(pair, 16));
  const dataStart = 1 + ADDRESS_BYTES[type];
  if (line.length !== 2 * bytes[0] + 4 || bytes.length <= dataStart) throw new Error("has the wrong length");
  if (sum(bytes) !== 0xff) throw new Error("has a bad checksum");
  const address = bytes.slice(1, dataStart).reduce((total, byte) => 256 * total + byte, 0);
  return { type, address, data: bytes.slice(dataStart, -1) };
}

function place({ address, data }: SRecord, flash: Uint8Array, written: Uint8Array): void {
  for (const [index, byte] of data.entries()) {
    const at = address + index;
    const where = (): string => `0x${at.toString(16).toUpperCase()}`;
    if (!isInSector(at) || at < FIRST_MAIN_SECTOR || at >= SPARE_SECTOR) {
      throw new Error(`has data for ${where()}, outside the main sectors`);
    }
    if (written[at] && flash[at] !== byte) throw new Error(`has different data for ${where()} from an earlier line`);
    flash[at] = byte;
    written[at] = 1;
  }
}

/** The main sectors, laid end to end, as the records would leave them. An error names the line. */
export function fromSRecords(text: Uint8Array | string): Uint8Array {
  const flash = new Uint8Array(FLASH_BYTES).fill(0xff);
  const written = new Uint8Array(FLASH_BYTES);
  for (const [index, line] of textLines(text).entries()) {
    if (line === "") continue;
    try {
      const record = parseRecord(line.trimStart());
      if (record.type >= 1 && record.type <= 3) place(record, flash, written);
    } catch (fault) {
      throw new Error(`line ${index + 1} ${(fault as Error).message}`);
    }
  }
  return mainRegion(flash);
}
