import "@xterm/xterm/css/xterm.css";
import "./panel.css";
import { onReport } from "./board-link.ts";
import { setUpChannel } from "./channel.ts";
import { notify } from "./elements.ts";
import { loadImage, setUpFaceplate } from "./faceplate.ts";
import { setUpFlowDiagram } from "./flow-diagram.ts";
import { setUpScopes } from "./scopes.ts";
import { playFile, setUpSound } from "./sound.ts";
import { setUpTerminal } from "./terminal.ts";

const IMAGE_NAME = /\.(srec|s19|s28|s37|mot|hex|bin)$/i;

onReport("notice", ({ text, isError }) => notify(text, isError));
setUpFaceplate();
setUpSound();
setUpScopes();
setUpChannel();
setUpFlowDiagram();
setUpTerminal();

document.ondragover = (event) => event.preventDefault();
document.ondrop = (event) => {
  event.preventDefault();
  const [file] = event.dataTransfer?.files ?? [];
  if (file) void (IMAGE_NAME.test(file.name) ? loadImage(file) : playFile(file));
};
