import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import { configFile, type Environment, homeDirectory, packageFile } from "../../base/paths.ts";
import { type FileContents, readConfigFile } from "../../config/file.ts";
import { Mistake } from "../../config/mistake.ts";
import { type Reading, readConfig } from "../../config/read.ts";
import { rewriteSetting } from "../../config/rewrite.ts";
import { readStatements } from "../../config/statements.ts";
import { whyUnwritable, writeAtomically } from "../install/files.ts";

/** The config file with the changes that have not been saved yet. */
export interface Draft {
  file: string;
  home: string;
  onDisk: FileContents;
  savedText: string;
  text: string;
  reading: Reading;
}

const isUtf16 = (bytes: Buffer): boolean => /^(fffe|feff)$/.test(bytes.toString("hex", 0, 2));

/** Read as Latin-1, a file that is not UTF-8 keeps every byte of its comments. */
function editableText(contents: FileContents): string {
  if (contents.kind !== "text") return readFileSync(packageFile("config/config.toml"), "utf8");
  return isUtf8(contents.bytes) || isUtf16(contents.bytes)
    ? contents.text
    : contents.bytes.toString("latin1");
}

/** In the encoding that the file came in. */
function encode(text: string, original: FileContents): Buffer {
  if (original.kind !== "text") return Buffer.from(text);
  const { bytes } = original;
  if (isUtf16(bytes)) {
    const littleEndian = Buffer.from(`\ufeff${text}`, "utf16le");
    return bytes[0] === 0xff ? littleEndian : littleEndian.swap16();
  }
  if (isUtf8(bytes)) return Buffer.from(bytes.toString().startsWith("\ufeff") ? `\ufeff${text}` : text);
  return Buffer.from(text, "latin1");
}

export function openDraft(env: Environment): Draft {
  const file = configFile(env);
  const home = homeDirectory(env);
  const onDisk = readConfigFile(file);
  if (onDisk.kind === "unusable") throw new Error(`${file} ${onDisk.reason}`);
  const text = editableText(onDisk);
  return { file, home, onDisk, savedText: text, text, reading: readConfig(file, text, home) };
}

/** The value as the file has it, before paths are resolved and names made canonical. */
export function valueInFile({ text }: Draft, key: string): unknown {
  const found = readStatements(text).findLast((entry) => entry.kind === "assignment" && entry.key === key);
  return found?.kind === "assignment" ? found.value : undefined;
}

/** `toml` is the new value; without one the default returns. Throws if that would add a mistake to the file. */
export function changeSetting(draft: Draft, key: string, toml: string | undefined): Draft {
  const { file, home, onDisk } = draft;
  const origin = draft.reading.origins.get(key);
  if (origin && origin.file !== file)
    throw new Mistake(`Set in ${origin.file}, which is read later; change it there.`);

  const keepsAscii = onDisk.kind === "text" && !isUtf8(onDisk.bytes);
  const escaped = toml?.replace(/[^\0-\x7f]/gu, (character) =>
    keepsAscii ? `\\U${character.codePointAt(0)?.toString(16).padStart(8, "0")}` : character,
  );
  const text = rewriteSetting(draft.text, key, escaped);
  const reading = readConfig(file, text, home);
  const known = new Set(draft.reading.problems.map((problem) => problem.key));
  const added = reading.problems.find((problem) => problem.key === key || !known.has(problem.key));
  if (added) throw new Mistake(`${added.key ?? key}: ${added.message}`);
  return { ...draft, text, reading };
}

export function saveDraft(draft: Draft): Draft {
  const { file, onDisk, text } = draft;
  const now = readConfigFile(file);
  const untouched =
    now.kind === "text" && onDisk.kind === "text" ? now.bytes.equals(onDisk.bytes) : now.kind === onDisk.kind;
  if (!untouched)
    throw new Error("Not saved: the file has changed since this screen read it. Quit and open it again.");
  const refusal = whyUnwritable(file);
  if (refusal) throw new Error(`Not saved: the file ${refusal}.`);
  writeAtomically(file, encode(text, onDisk));
  return { ...draft, onDisk: readConfigFile(file), savedText: text };
}
