// Where each shell keeps its history, and how that file reads.

import { bashHistory } from "./bash/history.ts";
import { elvishHistory } from "./elvish/history.ts";
import { fishHistory } from "./fish/history.ts";
import type { HistoryFormat } from "./history-format.ts";
import type { ShellName } from "./name.ts";
import { nuHistory } from "./nu/history.ts";
import type { ShellState } from "./state.ts";
import { zshHistory } from "./zsh/history.ts";

const FORMATS: Record<ShellName, HistoryFormat> = {
  zsh: zshHistory,
  bash: bashHistory,
  fish: fishHistory,
  nu: nuHistory,
  elvish: elvishHistory,
};

export const historyFileOf = ({ shell, env, historyFile }: ShellState): string =>
  historyFile ?? FORMATS[shell].defaultFile(env);

/** A leading space marks an entry as private. */
const publicEntries = (entries: string[]): string[] =>
  entries.filter((entry) => /^\S/.test(entry) && !/[\0\ufffd]/.test(entry)).map((entry) => entry.trimEnd());

/** The commands in a history file, oldest first. */
export function parseHistory(bytes: Buffer, shell: ShellName): string[] {
  const { decode, entries } = FORMATS[shell];
  return publicEntries(entries((decode?.(bytes) ?? bytes.toString()).replace(/^\ufeff/, "")));
}

/** The commands in a copy that the hooks made, oldest first. */
export const parseHistoryCopy = (text: string, shell: ShellName): string[] =>
  publicEntries(FORMATS[shell].copiedEntries?.(text) ?? text.split("\0"));
