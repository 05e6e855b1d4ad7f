import type { Key } from "ink";
import { changeSetting, type Draft, saveDraft, valueInFile } from "./draft.ts";
import { FIELDS, type Field, fromTyped, shownValue, stepped, toTyped } from "./fields.ts";

type Mode =
  | { kind: "browsing" }
  | { kind: "typing"; text: string; cursor: number }
  | { kind: "leaving" }
  | { kind: "done" };

export interface EditorState {
  draft: Draft;
  background: "dark" | "light";
  index: number;
  mode: Mode;
  message?: { text: string; isError: boolean };
}

const BROWSING: Mode = { kind: "browsing" };
const PAGE = 8;

export const fieldOf = ({ index }: EditorState): Field => FIELDS[index] as Field;
export const isUnsaved = ({ draft }: EditorState): boolean => draft.text !== draft.savedText;

/** The draft as it would be if what is being typed were entered now, for the preview. */
export function pendingDraft(state: EditorState): Draft {
  if (state.mode.kind !== "typing") return state.draft;
  try {
    return change(state, fromTyped(fieldOf(state), state.mode.text)).draft;
  } catch {
    return state.draft;
  }
}

function change(state: EditorState, toml: string | undefined): EditorState {
  return { ...state, mode: BROWSING, draft: changeSetting(state.draft, fieldOf(state).key, toml) };
}

function move(state: EditorState, rows: number): EditorState {
  return { ...state, index: Math.max(0, Math.min(FIELDS.length - 1, state.index + rows)) };
}

function browse(state: EditorState, input: string, key: Partial<Key>): EditorState {
  const field = fieldOf(state);
  const value = shownValue(state.draft.reading.config, field.key, state.background);
  if (key.upArrow || input === "k") return move(state, -1);
  if (key.downArrow || key.tab || input === "j") return move(state, key.shift ? -1 : 1);
  if (key.pageUp || key.pageDown) return move(state, key.pageUp ? -PAGE : PAGE);
  if (key.home || key.end) return move(state, key.home ? -Infinity : Infinity);
  if (key.leftArrow || key.rightArrow || input === " " || (key.return && typeof value === "boolean")) {
    const next = stepped(field, value, key.leftArrow ? -1 : 1);
    if (next !== undefined) return change(state, next);
  }
  if (key.return || input === " ") {
    const text = toTyped(valueInFile(state.draft, field.key) ?? value);
    return { ...state, mode: { kind: "typing", text, cursor: [...text].length } };
  }
  if (input === "d") return change(state, undefined);
  if (input === "s")
    return { ...state, draft: saveDraft(state.draft), message: { text: "Saved.", isError: false } };
  if (key.escape || input === "q") return { ...state, mode: { kind: isUnsaved(state) ? "leaving" : "done" } };
  return state;
}

function type(
  state: EditorState,
  mode: Mode & { kind: "typing" },
  input: string,
  key: Partial<Key>,
): EditorState {
  if (key.escape) return { ...state, mode: BROWSING };
  if (key.return) return change(state, fromTyped(fieldOf(state), mode.text));
  const before = [...mode.text].slice(0, mode.cursor);
  const after = [...mode.text].slice(mode.cursor);
  if (key.leftArrow) after.unshift(...before.splice(-1));
  else if (key.rightArrow) before.push(...after.splice(0, 1));
  else if (key.home || (key.ctrl && input === "a")) after.unshift(...before.splice(0));
  else if (key.end || (key.ctrl && input === "e")) before.push(...after.splice(0));
  // Ink reports the byte that Backspace sends as Delete.
  else if (key.backspace || key.delete) before.pop();
  else if (key.ctrl && input === "u") before.length = 0;
  else if (!key.ctrl && !key.meta) before.push(...input);
  return { ...state, mode: { ...mode, text: [...before, ...after].join(""), cursor: before.length } };
}

function leave(state: EditorState, input: string, key: Partial<Key>): EditorState {
  if (input === "y" || input === "s")
    return { ...state, draft: saveDraft(state.draft), mode: { kind: "done" } };
  if (input === "n") return { ...state, mode: { kind: "done" } };
  return key.escape ? { ...state, mode: BROWSING } : state;
}

function pressOne(previous: EditorState, input: string, key: Partial<Key>): EditorState {
  const state = { ...previous, message: undefined };
  const { mode } = state;
  try {
    if (mode.kind === "typing") return type(state, mode, input, key);
    if (mode.kind === "leaving") return leave(state, input, key);
    return mode.kind === "done" ? state : browse(state, input, key);
  } catch (error) {
    const message = { text: (error as Error).message, isError: true };
    return { ...state, message, mode: mode.kind === "leaving" ? BROWSING : mode };
  }
}

function keyOfCharacter(character: string): [string, Partial<Key>] {
  if (character === "\r" || character === "\n") return ["", { return: true }];
  if (character === "\t") return ["", { tab: true }];
  if (character === "\x7f" || character === "\b") return ["", { backspace: true }];
  return character < " "
    ? [String.fromCharCode(character.charCodeAt(0) + 0x60), { ctrl: true }]
    : [character, {}];
}

/** Ink hands over fast typing as one string, Enter and Backspace included. */
export function press(state: EditorState, input: string, key: Partial<Key>): EditorState {
  if ([...input].length <= 1) return pressOne(state, input, key);
  return [...input].reduce((current, character) => pressOne(current, ...keyOfCharacter(character)), state);
}
