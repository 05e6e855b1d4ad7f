import { mkdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { packageFile } from "../../base/paths.ts";
import { writeWhole } from "../../base/write-whole.ts";

/** Copies, so that they outlive a move of the package and can be committed with a project's specs. */
export const SCHEMA_FILE = "./.editor/spec.schema.json";
export const TYPES_FILE = "./.editor/spec.d.ts";

/** After a command's name, the file of cases for `spec test`. */
export const TEST_SUFFIX = ".test.json";

const LINE_WIDTH = 110;

/** Writes a file that may be shared, whole or not at all. A link in its place, as a clone may hold, is not followed. */
export function writeShared(file: string, text: string, mode = 0o666): void {
  mkdirSync(dirname(file), { recursive: true });
  writeWhole(file, text, mode);
}

/** Writes a spec, with the file that an editor needs to check it. Returns its path. */
export function writeSpec(directory: string, fileName: string, text: string): string {
  const [copy, original] = fileName.endsWith(".json")
    ? [SCHEMA_FILE, "config/spec.schema.json"]
    : [TYPES_FILE, "dist/custom/spec.d.ts"];
  writeShared(join(directory, copy), readFileSync(packageFile(original), "utf8"));
  writeShared(join(directory, fileName), text);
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
