import { bootRegion, type FactoryValues, factoryValues, hasSettings, isFlash, mainRegion } from "./flash.ts";
import { FLASH_BYTES } from "./flash-map.ts";
import { type Image, unpackImage } from "./image.ts";
import { fromSRecords } from "./s-records.ts";
import { textLines } from "./text-lines.ts";

/** What a whole-flash file or an S-record file holds. */
export interface ImageFile {
  format: "flash" | "srec";
  /** Each image is here if it is whole. S-records hold only the main one. */
  main?: Image;
  boot?: Image;
  factory?: FactoryValues;
  hasSettings?: boolean;
  /** What is wrong with the images, in words; empty if they are whole. */
  faults: string[];
}

const SNIFFED_BYTES = 4096;

function looksLikeSRecords(bytes: Uint8Array): boolean {
  return textLines(bytes.subarray(0, SNIFFED_BYTES)).some((line) => /^\s*S\d[0-9A-F]{6}/i.test(line));
}

/** Reads either kind of file, telling them apart by content. Throws if it is neither, or has a bad S-record. */
export function inspectImage(bytes: Uint8Array): ImageFile {
  const faults: string[] = [];
  const attempt = (read: () => Image): Image | undefined => {
    try {
      return read();
    } catch (fault) {
      faults.push((fault as Error).message);
      return undefined;
    }
  };
  if (isFlash(bytes)) {
    const boot = attempt(() => unpackImage("boot", bootRegion(bytes)));
    const main = attempt(() => unpackImage("main", mainRegion(bytes)));
    return { format: "flash", boot, main, factory: factoryValues(bytes), hasSettings: hasSettings(bytes), faults };
  }
  if (bytes.length === 0) throw new Error("it is empty");
  if (!looksLikeSRecords(bytes)) throw new Error(`it is neither S-records nor a flash image of ${FLASH_BYTES} bytes`);
  const region = fromSRecords(bytes);
  return { format: "srec", main: attempt(() => unpackImage("main", region)), faults };
}
