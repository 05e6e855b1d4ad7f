import { matchAt } from "../base/text.ts";
import { applicationKey, controlSequenceKey, type KeyMeaning, legacyKey } from "./key-names.ts";

type Meaning = KeyMeaning | { kind: "paste" };

/** A piece of terminal input. The `bytes` of all events, joined, are the input. */
export type InputEvent = Meaning & { bytes: Buffer };

interface Token {
  meaning: Meaning;
  end: number;
}

const PASTE_START = "\x1b[200~";
const PASTE_END = "\x1b[201~";
const UNKNOWN: Meaning = { kind: "key", name: "unknown" };
const REPORT: Meaning = { kind: "report" };
/** Longer than any reply but a clipboard's, and an endless sequence must not be kept. */
const MAX_SEQUENCE = 4096;

const TEXT = /[^\x00-\x1f\x7f]+/y;
const CUT_CHARACTER = /(?:[\xc2-\xf4]|[\xe0-\xf4][\x80-\xbf]|[\xf0-\xf4][\x80-\xbf]{2})$/;
const LEGACY_MOUSE = /\x1b\[M[^\x1b]{3}/y;
const CONTROL_SEQUENCE = /\x1b\[([\x20-\x3f]*)([\x40-\x7e])/y;
const APPLICATION_KEY = /\x1bO([\x40-\x7e])/y;
const STRING_REPLY = /\x1b(?:\][\dlL]|P[\d>!+]|_G)[^\x00-\x1f]*(?:\x07|\x1b\\)/y;
const CUT_SEQUENCE =
  /\x1b(?:\[M[^\x1b]{0,2}|\[[\x20-\x3f]*|[O\]P_]|(?:\][\dlL]|P[\d>!+]|_G)[^\x00-\x1f]*\x1b?)?$/y;

/** Cuts terminal input into keys, text, pastes and reports. Input is held as Latin-1, one character a byte. */
export class KeyDecoder {
  private carry = "";
  /** How much of `carry` has been handed out already. */
  private released = 0;
  private pasting = false;

  /** Input ended inside a sequence, or with an ESC that may begin one. */
  get holding(): boolean {
    return this.carry.length > this.released;
  }

  decode(chunk: Buffer): InputEvent[] {
    const fresh = chunk.toString("latin1");
    // After an Esc that was let go, only these are likelier to continue it than to be typed.
    const continues = /^(?:[[\]]|P[\d>!+][$+|])/.test(fresh);
    if (!this.pasting && this.carry === "\x1b" && this.released === 1 && !continues) this.forget();
    const data = this.carry + fresh;
    const events: InputEvent[] = [];
    let position = 0;
    while (position < data.length) {
      const token = this.pasting ? this.readPaste(data, position) : this.readKey(data, position);
      if (!token) break;
      const start = Math.max(position, this.released);
      // A key whose start has gone to the shell can no longer be ours.
      const meaning = start > position && token.meaning.kind === "key" ? UNKNOWN : token.meaning;
      if (token.end > start)
        events.push({ ...meaning, bytes: Buffer.from(data.slice(start, token.end), "latin1") });
      position = token.end;
    }
    this.carry = data.slice(position);
    this.released = Math.max(0, this.released - position);
    return events;
  }

  /** Hands out the held bytes, when the rest cannot be waited for. */
  release(): InputEvent[] {
    if (!this.holding) return [];
    const bytes = Buffer.from(this.carry.slice(this.released), "latin1");
    this.released = this.carry.length;
    if (this.pasting) return [{ kind: "paste", bytes }];
    if (this.carry === "\x1b") return [{ kind: "key", name: "escape", bytes }];
    return [{ ...(this.carry.length > 2 && this.carry[0] === "\x1b" ? REPORT : UNKNOWN), bytes }];
  }

  /** No paste outlives a prompt, even if its end was lost. */
  endPaste(): void {
    this.pasting = false;
  }

  private forget(): void {
    this.carry = "";
    this.released = 0;
  }

  private readPaste(data: string, position: number): Token | undefined {
    const close = data.indexOf(PASTE_END, position);
    if (close >= 0) {
      this.pasting = false;
      return { meaning: { kind: "paste" }, end: close + PASTE_END.length };
    }
    const lastEscape = data.lastIndexOf("\x1b");
    const end =
      lastEscape >= position && PASTE_END.startsWith(data.slice(lastEscape)) ? lastEscape : data.length;
    return end > position ? { meaning: { kind: "paste" }, end } : undefined;
  }

  private readKey(data: string, position: number): Token | undefined {
    if (data[position] === "\x1b") return this.readSequence(data, position);
    const run = matchAt(TEXT, data, position)?.[0];
    if (run === undefined) return { meaning: legacyKey(data.charAt(position), false), end: position + 1 };
    const cut =
      position + run.length === data.length ? (CUT_CHARACTER.exec(run.slice(-3))?.[0].length ?? 0) : 0;
    if (cut === run.length) return undefined;
    const end = position + run.length - cut;
    return {
      meaning: { kind: "text", text: Buffer.from(data.slice(position, end), "latin1").toString() },
      end,
    };
  }

  private readSequence(data: string, position: number): Token | undefined {
    if (matchAt(CUT_SEQUENCE, data, position)) {
      return data.length - position > MAX_SEQUENCE ? { meaning: UNKNOWN, end: data.length } : undefined;
    }
    if (data.startsWith(PASTE_START, position)) {
      this.pasting = true;
      return { meaning: { kind: "paste" }, end: position + PASTE_START.length };
    }
    const report = matchAt(LEGACY_MOUSE, data, position) ?? matchAt(STRING_REPLY, data, position);
    if (report) return { meaning: REPORT, end: position + report[0].length };
    const control = matchAt(CONTROL_SEQUENCE, data, position);
    if (control) {
      return {
        meaning: controlSequenceKey(control[1] ?? "", control[2] ?? ""),
        end: position + control[0].length,
      };
    }
    const application = matchAt(APPLICATION_KEY, data, position);
    if (application) return { meaning: applicationKey(application[1] ?? ""), end: position + 3 };
    const next = data.charAt(position + 1);
    if (next === "\x1b" || next > "\x7f") return { meaning: UNKNOWN, end: position + 1 };
    return { meaning: legacyKey(next, true), end: position + 2 };
  }
}
