import type { Around, Query } from "../popup/port.ts";

interface Form {
  /** How the query starts, whoever sends it. */
  request: string;
  terminator: string;
  /** Its first group is the answer. */
  reply: RegExp;
  /** Input that ends part of the way through the reply. */
  cutReply: RegExp;
}

const FORMS: Record<Query, Form> = {
  background: {
    request: "\x1b]11;?",
    terminator: "\x1b\\",
    reply: /\x1b\]11;([^\x07\x1b]*)(?:\x07|\x1b\\)/,
    cutReply: /\x1b(?:\](?:1|11|11;[\w:/#]{0,40}\x1b?)?)?$/,
  },
  identity: {
    request: "\x1b[>c",
    terminator: "",
    reply: /\x1b\[>([\d;]*)c/,
    cutReply: /\x1b(?:\[(?:>[\d;]{0,40})?)?$/,
  },
  cursor: {
    request: "\x1b[6n",
    terminator: "",
    reply: /\x1b\[(\d+;\d+)R/,
    cutReply: /\x1b(?:\[[\d;]{0,12})?$/,
  },
};

const QUERIES = Object.keys(FORMS) as Query[];

/** Longer than a link stalls without dropping. A terminal that has not answered by then never will. */
const OWED_FOR_MS = 60_000;
/** A program's query may not have reached the terminal at all, as inside a string for tmux, so it counts less long. */
const OWED_TO_PROGRAM_FOR_MS = 10_000;
/** A program waits for its reply, so a query lies near the end of what it wrote. The rest of a flood is not searched. */
const SEARCHED_BYTES = 1024;
/** A program asks a few things at a time. More than this is a printed recording. */
const MOST_OWED = 64;
/** A few keys and other replies may share a read with a reply. More is a paste or a transfer, which may hold anything. */
const MOST_BYTES_BESIDE_REPLY = 200;
/** A reply is likely within this long. Later, an ESC at the end of the input is taken for the key at once. */
const LIKELY_FOR_MS = 3000;
/** ESC, and ESC with one more byte, are also keys, which must not feel stuck. */
const CUT_KEY_WAIT_MS = 100;
/** A longer start of a reply is no key, so its end is worth a longer wait. */
const CUT_REPLY_WAIT_MS = 2000;
/** A round trip over a bad link. It delays only a tab that ends straight after a query. */
const LAST_REPLY_WAIT_MS = 500;

interface Owed {
  query: Query;
  askedAt: number;
  /** Absent when a program asked, and the reply is its own. */
  onAnswer?: (answer: string) => void;
  /** A query that was sent after it has been answered, so this one was almost surely ignored. */
  isOvertaken?: boolean;
}

const isOurs = ({ onAnswer }: Owed): boolean => onAnswer !== undefined;

const isAwaited = ({ isOvertaken }: Owed): boolean => !isOvertaken;

/**
 * The one way to ask the terminal something. Replies come back among the keys, and may come after the person has
 * started a program, so all input passes through here and each reply is taken out however late it is.
 * A terminal answers in order, so the first reply of a kind is to the oldest query of that kind. Programs ask the
 * same things, so their queries are counted too, and their replies are passed on.
 */
export class TerminalQueries {
  private owed: Owed[] = [];
  /** Whether the terminal has ever answered each kind that it was asked. */
  private readonly answers = new Map<Query, boolean>();
  /** The end of the input, if it may be the start of a reply. */
  private cut = "";
  /** How much of `cut` has been passed on all the same. */
  private released = 0;
  private cutTimer: NodeJS.Timeout | undefined;
  private onAllAnswered: (() => void) | undefined;

  constructor(
    private readonly toTerminal: (text: string) => void,
    private readonly onKeys: (chunk: Buffer) => void,
    private readonly isAtPrompt: () => boolean,
  ) {}

  /**
   * Call it only between the shell's sequences. `onAnswer` may run late, or never.
   * Returns false, and sends nothing, if the terminal has yet to answer the first query of this kind.
   */
  ask(query: Query, onAnswer: (answer: string) => void, around?: Around): boolean {
    if (this.answers.get(query) === false) return false;
    const isFirst = !this.answers.has(query);
    if (isFirst) this.answers.set(query, false);
    const owed = this.send(query, onAnswer, around);
    // Many terminals ignore this one, and only the answer to a later query can show that.
    if (isFirst && query === "background") {
      this.send("cursor", () => {
        owed.isOvertaken = true;
      });
    }
    return true;
  }

  /** Passes the terminal's input on to `onKeys`, without the replies to our queries. */
  input(chunk: Buffer): void {
    if (this.owed.length === 0 && this.cut === "") this.onKeys(chunk);
    else this.sift(this.cut + chunk.toString("latin1"));
  }

  /** Notes the queries in the shell's output. */
  output(chunk: Buffer): void {
    const text = chunk.toString("latin1", Math.max(0, chunk.length - SEARCHED_BYTES));
    for (const query of QUERIES) {
      const { request } = FORMS[query];
      for (let at = text.indexOf(request); at >= 0; at = text.indexOf(request, at + 1))
        this.oweToProgram(query);
    }
  }

  /** Resolves when no reply is on its way to whatever has the terminal after us. */
  allAnswered(): Promise<void> {
    const askedAt = this.owed.filter(isAwaited).findLast(isOurs)?.askedAt;
    const wait = askedAt === undefined ? 0 : askedAt + LAST_REPLY_WAIT_MS - performance.now();
    return new Promise((resolve) => {
      this.onAllAnswered = resolve;
      if (wait > 0) setTimeout(resolve, wait);
      else resolve();
    });
  }

  private send(query: Query, onAnswer: (answer: string) => void, around?: Around): Owed {
    const owed = { query, askedAt: performance.now(), onAnswer };
    this.owed.push(owed);
    const { request, terminator } = FORMS[query];
    this.toTerminal((around?.before ?? "") + request + terminator + (around?.after ?? ""));
    return owed;
  }

  /** Where the terminal may never answer, what only looks like a reply must not be taken from a program's input. */
  private mayBeReply(owed: Owed, text: string, input: string): boolean {
    if (!isOurs(owed) || this.answers.get(owed.query)) return true;
    // No program is reading yet, and a first reply may well queue behind a paste.
    if (isAwaited(owed) && this.isAtPrompt()) return true;
    return input.length - text.length <= (owed.isOvertaken ? 0 : MOST_BYTES_BESIDE_REPLY);
  }

  private oweToProgram(query: Query): void {
    this.forgetLost();
    if (this.owed.length >= MOST_OWED) return;
    const owed = { query, askedAt: performance.now() };
    // Until the terminal has answered once, our own query may have been lost, and the program must not wait for ever.
    if (this.answers.get(query)) this.owed.push(owed);
    else this.owed.unshift(owed);
  }

  private forgetLost(): void {
    this.owed = this.owed.filter(
      ({ askedAt, onAnswer }) =>
        performance.now() - askedAt < (onAnswer ? OWED_FOR_MS : OWED_TO_PROGRAM_FOR_MS),
    );
  }

  private sift(input: string): void {
    clearTimeout(this.cutTimer);
    this.forgetLost();
    let keys = "";
    let rest = input;
    for (let found = this.firstReply(rest); found; found = this.firstReply(rest)) {
      const { owed, match } = found;
      this.owed.splice(this.owed.indexOf(owed), 1);
      // If the start of our reply has reached the program already, the rest must follow it.
      const isPassedOn = !owed.onAnswer || keys.length + match.index < this.released;
      keys += rest.slice(0, match.index) + (isPassedOn ? match[0] : "");
      rest = rest.slice(match.index + match[0].length);
      this.answers.set(owed.query, true);
      owed.onAnswer?.(match[1] ?? "");
    }
    keys += rest;
    const unsent = keys.slice(this.released);
    this.cut = this.cutReplyEnding(rest, this.owed);
    const held = Math.min(unsent.length, this.cutReplyEnding(rest, this.owed.filter(isOurs)).length);
    this.released = this.cut.length - held;
    if (held > 0) {
      const wait = this.cut.length > 2 ? CUT_REPLY_WAIT_MS : CUT_KEY_WAIT_MS;
      this.cutTimer = setTimeout(() => this.releaseCut(), wait);
    }
    this.pass(unsent.slice(0, unsent.length - held));
    if (!this.owed.filter(isAwaited).some(isOurs)) this.onAllAnswered?.();
  }

  private firstReply(input: string): { owed: Owed; match: RegExpExecArray } | undefined {
    let first: { owed: Owed; match: RegExpExecArray } | undefined;
    for (const owed of this.owed) {
      const match = FORMS[owed.query].reply.exec(input);
      if (match && this.mayBeReply(owed, match[0], input) && (!first || match.index < first.match.index))
        first = { owed, match };
    }
    return first;
  }

  private cutReplyEnding(input: string, among: Owed[]): string {
    let longest = "";
    for (const owed of among) {
      const ending = FORMS[owed.query].cutReply.exec(input)?.[0] ?? "";
      const isLikely =
        ending.length > 2 || (isAwaited(owed) && performance.now() - owed.askedAt < LIKELY_FOR_MS);
      if (isLikely && this.mayBeReply(owed, ending, input) && ending.length > longest.length)
        longest = ending;
    }
    return longest;
  }

  private releaseCut(): void {
    const held = this.cut.slice(this.released);
    this.released = this.cut.length;
    this.pass(held);
  }

  private pass(keys: string): void {
    if (keys !== "") this.onKeys(Buffer.from(keys, "latin1"));
  }
}
