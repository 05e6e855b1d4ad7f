import { isUtf8 } from "node:buffer";
import { readFileSync, statSync } from "node:fs";
import {
  applyEdits,
  type FormattingOptions,
  modify,
  type ParseError,
  parseTree,
  printParseErrorCode,
} from "jsonc-parser";
import { writeAtomically } from "../install/files.ts";
import { printable } from "../output.ts";

const SECTION = "workbench.colorCustomizations";

function refuse(file: string, reason: string): never {
  throw new Error(printable(`${file} ${reason}, so it was left as it is`));
}

function readSettings(file: string): string {
  const stats = statSync(file, { throwIfNoEntry: false });
  if (!stats) return "";
  if (!stats.isFile()) refuse(file, "is not a regular file");
  const bytes = readFileSync(file);
  return isUtf8(bytes) ? bytes.toString() : refuse(file, "is not UTF-8");
}

/** The settings as an object that can be edited, with the comments of a file that has nothing else. */
function checked(file: string, text: string, eol: string): string {
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const [error] = errors;
  if (error) {
    const line = text.slice(0, error.offset).split("\n").length;
    refuse(file, `has a mistake on line ${line} (${printParseErrorCode(error.error)})`);
  }
  if (!tree) return `${text.trim() && text.trimEnd() + eol}{}${eol}`;
  if (tree.type !== "object") refuse(file, "does not hold an object");
  const sections = tree.children?.filter(({ children }) => children?.[0]?.value === SECTION) ?? [];
  // VS Code reads the last, and the edit would go to the first.
  if (sections.length > 1) refuse(file, `has ${SECTION} twice`);
  if (sections.some(({ children }) => children?.[1]?.type !== "object"))
    refuse(file, `has a ${SECTION} that is not an object`);
  return text;
}

/** Merges a colour into VS Code's title bar keys. Comments and other keys stay as they are. */
export function colourTitleBar(file: string, colour: string): void {
  const original = readSettings(file);
  const mark = original.startsWith("\ufeff") ? "\ufeff" : "";
  const indent = /^([ \t]+)"/m.exec(original)?.[1] ?? "    ";
  const eol = original.includes("\r\n") ? "\r\n" : "\n";
  const formattingOptions: FormattingOptions = {
    insertSpaces: indent[0] === " ",
    tabSize: indent.length,
    eol,
  };
  const colours = {
    "titleBar.activeBackground": colour,
    "titleBar.activeForeground": "#ffffff",
    "titleBar.inactiveBackground": colour,
    "titleBar.inactiveForeground": "#ffffffb3",
  };
  let text = checked(file, original.slice(mark.length), eol);
  // A key that is added last would take over a comment at the end of the line before it.
  const options = { formattingOptions, getInsertionIndex: () => 0 };
  for (const [key, value] of Object.entries(colours).reverse())
    text = applyEdits(text, modify(text, [SECTION, key], value, options));
  if (mark + text === original) return;
  writeAtomically(file, mark + text);
}
