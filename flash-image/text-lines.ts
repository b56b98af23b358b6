// Text files as people save them: S-records, scripts, vectors and control files are all read through here.

const END_OF_FILE = "\x1a";

/** UTF-16 is known by its byte-order mark or, without one, by the zero half of its first character. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return "utf-16be";
  return (first === 0xff && second === 0xfe) || (first > 0 && second === 0) ? "utf-16le" : "utf-8";
}

/** Splits a stream of bytes into lines, with no byte-order marks, line ends, trailing blanks or Ctrl-Z. */
export class LineSplitter {
  #decoder?: TextDecoder;
  #head: number[] = [];
  #partial = "";
  #afterCr = false;

  /** The lines that these bytes complete. */
  push(bytes: Uint8Array): string[] {
    if (this.#decoder) return this.#split(this.#decoder.decode(bytes, { stream: true }));
    if (this.#head.length + bytes.length < 2) {
      this.#head.push(...bytes);
      return [];
    }
    this.#decoder = new TextDecoder(encodingOf(Uint8Array.of(...this.#head, ...bytes.subarray(0, 2))));
    return [...this.push(Uint8Array.from(this.#head)), ...this.push(bytes)];
  }

  /** The last line, if the text did not end it. */
  finish(): string[] {
    const lines = this.#split(this.#decoder ? "" : String.fromCharCode(...this.#head));
    const last = tidy(this.#partial);
    return last === "" ? lines : [...lines, last];
  }

  /** The length of the line that is not yet complete. */
  get pendingLength(): number {
    return this.#partial.length;
  }

  #split(text: string): string[] {
    if (text === "") return [];
    const lines = (this.#afterCr ? text.replace(/^\n/, "") : text).split(/\r\n|\r|\n/);
    this.#afterCr = text.endsWith("\r");
    lines[0] = this.#partial + lines[0];
    this.#partial = lines.pop() as string;
    return lines.map(tidy);
  }
}

/** No-break spaces come from pasting out of a document. */
function tidy(line: string): string {
  return line
    .replaceAll(END_OF_FILE, "")
    .replace(/[\ufeff\u200b]/g, "")
    .replace(/[\u00a0\u202f]/g, " ")
    .trimEnd();
}

/** All the lines of a file. Line number `n` is at index `n - 1`. */
export function textLines(text: Uint8Array | string): string[] {
  const splitter = new LineSplitter();
  return [...splitter.push(typeof text === "string" ? new TextEncoder().encode(text) : text), ...splitter.finish()];
}
