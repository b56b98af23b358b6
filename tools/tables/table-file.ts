import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { PROJECT_ROOT } from "../build/compile.ts";

export type ElementType = "f32" | "i32" | "i16" | "i8";

const VIEWS: Record<ElementType, string | undefined> = { f32: "Floats", i32: "Ints", i16: "Shorts", i8: undefined };

/** The shortest decimal that reads back as the same 32-bit float. */
function shortest(value: number): string {
  const exact = Math.abs(value) < 1e-12 ? 0 : Math.fround(value);
  for (let digits = 1; ; digits++) {
    const rounded = Number(exact.toPrecision(digits));
    if (Math.fround(rounded) === exact) return String(rounded);
  }
}

/** The address of a table in the firmware's memory, as an expression. */
export function tableAddress(type: ElementType, values: ArrayLike<number>): string {
  return `memory.data<${type}>([${Array.from(values, type === "f32" ? shortest : String).join(", ")}], 16)`;
}

/** The declaration of a table, as a typed view where there is one. */
export function table(comment: string, name: string, type: ElementType, values: ArrayLike<number>): string {
  const address = tableAddress(type, values);
  return `/** ${comment} */\nexport const ${name} = ${VIEWS[type] ? `changetype<${VIEWS[type]}>(${address})` : address};`;
}

/** Writes a formatted source file; a relative path is taken from the project root. */
export function writeTableFile(path: string, command: string, parts: string[]): void {
  const header = [
    `// Written by \`${command}\`. Do not edit.`,
    "// biome-ignore-all lint/suspicious/noApproximativeNumericConstant: computed values",
  ];
  const body = parts.join("\n\n");
  const source = `${header.slice(0, body.includes("0.7071067") ? 2 : 1).join("\n")}\n\n${body}\n`;
  const biome = join(PROJECT_ROOT, "node_modules/@biomejs/biome/bin/biome");
  const formatted = execFileSync(process.execPath, [biome, "format", "--stdin-file-path=table.ts"], {
    cwd: PROJECT_ROOT,
    input: source,
  });
  writeFileSync(resolve(PROJECT_ROOT, path), formatted);
}
