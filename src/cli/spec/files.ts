import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { packageFile } from "../../base/paths.ts";
import { specFilesIn } from "../../specs/custom/directories.ts";

/** Copies, so that they outlive a move of the package and can be committed with a project's specs. */
export const SCHEMA_FILE = "./.editor/spec.schema.json";
export const TYPES_FILE = "./.editor/spec.d.ts";

const LINE_WIDTH = 110;

export function refuseToOverwrite(directory: string, name: string): void {
  const [existing] = specFilesIn(directory, name);
  if (existing) throw new Error(`${existing} exists. Edit it, or move it away first`);
}

/** Writes a spec whole or not at all, with the files that editors need beside it. Returns its path. */
export function writeSpec(directory: string, fileName: string, text: string): string {
  mkdirSync(join(directory, ".editor"), { recursive: true });
  writeFileSync(join(directory, SCHEMA_FILE), readFileSync(packageFile("config/spec.schema.json")));
  writeFileSync(join(directory, TYPES_FILE), readFileSync(packageFile("dist/custom/spec.d.ts")));
  const draft = join(directory, `.${fileName}.${process.pid}`);
  try {
    writeFileSync(draft, text);
    renameSync(draft, join(directory, fileName));
  } finally {
    rmSync(draft, { force: true });
  }
  return join(directory, fileName);
}

/** JSON laid out for editing: whatever fits on a line stays on one. */
export function formatJson(value: unknown, indent = "", taken = 0): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const inner = `${indent}  `;
  const parts = Object.entries(value)
    .filter(([, item]) => item !== undefined)
    .map(([key, item]) => {
      const label = Array.isArray(value) ? "" : `${JSON.stringify(key)}: `;
      return label + formatJson(item, inner, label.length);
    });
  const [open, close] = Array.isArray(value) ? ["[", "]"] : ["{ ", " }"];
  const line = open + parts.join(", ") + close;
  if (indent && indent.length + taken + line.length < LINE_WIDTH && !line.includes("\n")) return line;
  return `${open.trim()}\n${parts.map((part) => inner + part).join(",\n")}\n${indent}${close.trim()}`;
}
