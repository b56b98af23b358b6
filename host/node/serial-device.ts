import type { Duplex } from "node:stream";
import type { LineSettings } from "../board/serial-port.ts";

type Callback = (error: Error | null) => void;

/** The part of the optional `serialport` package that is used here. */
export interface SerialDevice extends Duplex {
  isOpen: boolean;
  open(done: Callback): void;
  drain(done: Callback): void;
  update(settings: { baudRate: number }, done: Callback): void;
  close(done: Callback): void;
}

export const DEFAULT_LINE_SETTINGS: LineSettings = {
  baudRate: 115200,
  dataBits: 8,
  stopBits: 1,
  parity: "none",
  rtscts: false,
};

/** A variable, so that the project builds and type-checks where the package is not installed. */
const PACKAGE: string = "serialport";

export function settled(action: (done: Callback) => void): Promise<void> {
  return new Promise((resolve, reject) => action((error) => (error ? reject(error) : resolve())));
}

export async function openSerialDevice(path: string, settings: LineSettings): Promise<SerialDevice> {
  const { SerialPort } = await import(PACKAGE).catch(() => {
    throw new Error(`serial devices need the optional package ${PACKAGE}: run "npm install ${PACKAGE}"`);
  });
  const device: SerialDevice = new SerialPort({ path, ...settings, autoOpen: false });
  await settled((done) => device.open(done)).catch((cause: Error) => {
    throw new Error(`cannot open ${path}: ${cause.message.replace(/^Error:? |,? cannot open .*/g, "")}`);
  });
  return device;
}

/** Sends what has been written, and closes. */
export async function closeSerialDevice(device: SerialDevice): Promise<void> {
  if (!device.isOpen) return;
  await settled((done) => device.drain(done));
  await settled((done) => device.close(done));
}
