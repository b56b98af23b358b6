/** A logic analyser on the board's connector. Times and periods are in cycles since power-up. */
export interface Probe {
  /** One period of ENCCK, with the nibble and NIBBLE_SYNC. */
  encoderClock(time: number, period: number, lines: number): void;
  decoderClock(time: number, period: number, lines: number): void;
  /** One PCM word each way. `bitPeriod` is that of SCLK. */
  pcmWord(time: number, period: number, bitPeriod: number, received: number, sent: number): void;
  pins(time: number, inputs: number, outputs: number): void;
}
