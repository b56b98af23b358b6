/** A queue of 16-bit values, samples or bytes, that grows as needed. */
export class Fifo {
  #values = new Int16Array(1024);
  #start = 0;
  #end = 0;

  get length(): number {
    return this.#end - this.#start;
  }

  push(value: number): void {
    if (this.#end === this.#values.length) this.#makeRoom(1);
    this.#values[this.#end++] = value;
  }

  pushAll(values: ArrayLike<number>): void {
    if (this.#end + values.length > this.#values.length) this.#makeRoom(values.length);
    this.#values.set(values, this.#end);
    this.#end += values.length;
  }

  /** The oldest value, or 0 if there is none. */
  peek(): number {
    return this.#start < this.#end ? this.#values[this.#start] : 0;
  }

  shift(): number {
    return this.#start < this.#end ? this.#values[this.#start++] : 0;
  }

  takeAll(): Int16Array<ArrayBuffer> {
    const values = this.#values.slice(this.#start, this.#end);
    this.#start = 0;
    this.#end = 0;
    return values;
  }

  #makeRoom(count: number): void {
    const held = this.#values.subarray(this.#start, this.#end);
    const wanted = 2 * (held.length + count);
    if (wanted > this.#values.length) this.#values = new Int16Array(wanted);
    this.#values.set(held);
    this.#start = 0;
    this.#end = held.length;
  }
}
