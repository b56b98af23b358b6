// Draws the paths that MIX and ROUTE have set: sources on the left of each block, and what they feed on its right.

import type { Path } from "../messages.ts";
import { onReport } from "./board-link.ts";
import { byId } from "./elements.ts";

/** Each port's name in the commands, then as drawn. */
type Ports = Record<string, string>;

const MIXER_SOURCES: Ports = { AUD: "AUD in", PCM: "PCM in", TON: "Tone", COM: "COM in", VOC: "Decoder" };
const MIXER_SINKS: Ports = { VOC: "Encoder", AUD: "AUD out", PCM: "PCM out", COM: "COM out" };
const ROUTER_SOURCES: Ports = { VOC: "Encoder", NIB: "NIB in", COM: "COM in" };
const ROUTER_SINKS: Ports = { NIB: "NIB out", VOC: "Decoder", COM: "COM out" };

/** In the units of the diagrams' view box. */
const [WIDTH, HEIGHT, BOX_WIDTH, BOX_HEIGHT] = [280, 170, 70, 24];

function shape(name: string, attributes: Record<string, string | number>, text = ""): SVGElement {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
  element.textContent = text;
  return element;
}

function heightOf(ports: Ports, port: string): number {
  const names = Object.keys(ports);
  return (HEIGHT * (names.indexOf(port) + 0.5)) / names.length;
}

function boxes(ports: Ports, x: number, used: string[]): SVGElement[] {
  return Object.entries(ports).flatMap(([port, label]) => {
    const [y, state] = [heightOf(ports, port), used.includes(port) ? "used" : "idle"];
    return [
      shape("rect", { x, y: y - BOX_HEIGHT / 2, width: BOX_WIDTH, height: BOX_HEIGHT, rx: 4, class: state }),
      shape("text", { x: x + BOX_WIDTH / 2, y, class: state }, label),
    ];
  });
}

function gainOf({ weight = 1 }: Path): string {
  return weight > 0.99 ? "" : `${(20 * Math.log10(weight)).toFixed(1)} dB`;
}

function draw(name: string, sources: Ports, sinks: Ports, allPaths: Path[]): void {
  const diagram = byId<SVGElement>(name);
  const paths = allPaths.filter(({ to }) => to in sinks);
  const words = paths.map((path) => `${sources[path.from]} to ${sinks[path.to]} ${gainOf(path)}`.trim());
  const description = `The ${name}: ${words.join(", ") || "no paths"}`;
  if (diagram.ariaLabel === description) return;
  diagram.ariaLabel = description;

  const [left, right] = [BOX_WIDTH + 1, WIDTH - BOX_WIDTH - 1];
  const wires = paths.flatMap((path) => {
    const [from, to] = [heightOf(sources, path.from), heightOf(sinks, path.to)];
    const curve = `M${left} ${from}C${WIDTH / 2} ${from} ${WIDTH / 2} ${to} ${right - 6} ${to}h5m-5 -4l5 4l-5 4`;
    const label = { x: left + 0.3 * (right - left), y: from + 0.16 * (to - from), class: "gain" };
    return [shape("path", { d: curve }), shape("text", label, gainOf(path))];
  });
  diagram.replaceChildren(
    ...wires,
    ...boxes(
      sources,
      1,
      paths.map(({ from }) => from),
    ),
    ...boxes(
      sinks,
      right,
      paths.map(({ to }) => to),
    ),
  );
}

export function setUpFlowDiagram(): void {
  onReport("status", ({ status }) => {
    draw("mixer", MIXER_SOURCES, MIXER_SINKS, status.mixer);
    draw("router", ROUTER_SOURCES, ROUTER_SINKS, status.router);
  });
}
