import { FitAddon } from "@xterm/addon-fit";
import { Terminal } from "@xterm/xterm";
import { onReport, send } from "./board-link.ts";
import { byId } from "./elements.ts";

export function setUpTerminal(): void {
  const holder = byId("terminal");
  const terminal = new Terminal({
    fontSize: 13,
    fontFamily: "ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace",
    scrollback: 5000,
    screenReaderMode: true,
    theme: { background: "#0a0d0c", foreground: "#a9e8b8", cursor: "#a9e8b8" },
  });
  const fit = new FitAddon();
  terminal.loadAddon(fit);
  terminal.open(holder);
  new ResizeObserver(() => fit.fit()).observe(holder);
  // Tab leaves the terminal, so that it does not trap a keyboard. The board has no use for arrow or function keys.
  terminal.attachCustomKeyEventHandler(({ key }) => key !== "Tab");
  terminal.onData((text) => {
    if (text.length === 1 || !text.startsWith("\x1b")) send({ type: "type", text });
  });
  onReport("text", ({ bytes }) => terminal.write(bytes));
}
