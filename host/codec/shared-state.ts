/** Lets any number of users take turns at one block of a module's memory. It copies only when the user changes. */
export class SharedState {
  readonly #live: Uint8Array;
  readonly #initial: Uint8Array;
  #current: Uint8Array | undefined;

  constructor(live: Uint8Array) {
    this.#live = live;
    this.#initial = live.slice();
  }

  /** A new user's copy of the state, as it was at the start. */
  create(): Uint8Array {
    return this.#initial.slice();
  }

  /** Makes `state` the live one, first saving the last user's. */
  use(state: Uint8Array): void {
    if (state === this.#current) return;
    this.#current?.set(this.#live);
    this.#live.set(state);
    this.#current = state;
  }
}
