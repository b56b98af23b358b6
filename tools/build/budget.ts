import type { Budget } from "./modules.ts";
import type { Optimised } from "./optimise.ts";

/** The pages of memory that a module starts with. */
export function memoryPages(text: string): number {
  return Number(/^ \(memory \S+ (\d+)/m.exec(text)?.[1] ?? 0);
}

/** Every way in which a module breaks its budget. */
export function breaches({ wasm, text }: Optimised, budget: Budget): string[] {
  const found: string[] = [];
  const code = text.replace(/^ \(data .*$/gm, "");
  const pages = memoryPages(code);
  if (wasm.length > budget.bytes) found.push(`it has ${wasm.length} bytes, of ${budget.bytes} allowed`);
  if (pages > budget.pages) found.push(`it needs ${pages} pages of memory, of ${budget.pages} allowed`);
  if (/\(memory\.grow\b/.test(code)) found.push("it grows its memory");
  if (/[( ]f64\b/.test(code)) found.push("it uses f64");
  for (const [, from, name, kind] of code.matchAll(/^ \(import "(.*?)" "(.*?)" \((\w+)/gm)) {
    if (kind !== "func" || !budget.importsFrom.includes(from)) found.push(`it imports ${from}.${name}`);
  }
  return found;
}
