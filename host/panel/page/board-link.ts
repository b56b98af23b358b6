import type { Report, Request } from "../messages.ts";
import { notify } from "./elements.ts";

const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
worker.onerror = ({ message }) => notify(`The board stopped: ${message ?? "its script did not load"}`, true);

export function send(request: Request, transfer: Transferable[] = []): void {
  worker.postMessage(request, transfer);
}

export function onReport<Type extends Report["type"]>(
  type: Type,
  use: (report: Extract<Report, { type: Type }>) => void,
): void {
  worker.addEventListener("message", ({ data }) => {
    if (data.type === type) use(data);
  });
}
