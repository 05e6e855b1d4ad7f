import type { ChildProcess } from "node:child_process";
import type { Socket } from "node:net";
import { killGroup, type TrackProcessGroup } from "../machine/process.ts";
import type { RawMatch } from "../shells/bridge.ts";

/** No field holds a tab or a newline. */
export interface Question {
  cwd: string;
  path: string;
  /** For shell/bridge/guard.sh, which explains them. */
  permits: string;
  words: string[];
}

export interface Reply {
  matches: RawMatch[];
  /** The shell has no definition for the command, so any matches are its default: files. */
  isDefault: boolean;
  /** A script wanted something that the second shell lacks or may not run. */
  isPartial: boolean;
  /** The guard kept something from the script that it would get on Tab. */
  isHeldBack?: boolean;
  /** The programs that it did not let run. */
  refused?: string[];
  /** There were more matches than are kept. A longer prefix may do better. */
  isCut: boolean;
}

// More than a person scrolls through. `apt install` has 60,000, and is asked again once a letter narrows it.
const MAX_MATCHES = 10_000;
const MAX_REPLY_CHARACTERS = 8_000_000;
// Long enough to compose a command, short enough not to keep a directory busy or a shell's memory.
const IDLE_MS = 30_000;

interface Pending {
  reply: Reply;
  characters: number;
  resolve(reply: Reply): void;
  reject(error: Error): void;
}

/**
 * A shell running one of the scripts in shell/bridge. The two talk on fd 3, which nothing that a completion
 * script prints can reach by accident. There is one request at a time, and each is one line:
 *
 *   s   Commands that copy the live shell's settings, separated by RS. GS stands for a newline within one.
 *   q   The folder to complete in, the script's PATH, its _GHOSTLINE_MAY, and the line's words, separated by tabs.
 *
 * The reply is records that end in NUL:
 *
 *   w   A match: its flags, its text and its description, separated by US.
 *   d   The command has no definition.
 *   h   Something was missing or held back.
 *   g   The number of another process group to end with this one.
 *   e   The end.
 */
export class BridgeProcess {
  isAlive = true;
  private readonly channel: Socket | undefined;
  private readonly groups = new Map<number, () => void>();
  private pending: Pending | undefined;
  private unfinished = "";
  private timer: NodeJS.Timeout | undefined;

  constructor(
    child: ChildProcess,
    private readonly track: TrackProcessGroup,
  ) {
    child.on("error", () => this.close()).on("exit", () => this.close());
    child.unref();
    if (child.pid) this.groups.set(child.pid, () => {});
    this.channel = child.stdio?.[3] as Socket | undefined;
    this.channel?.setEncoding("utf8").unref();
    this.channel?.on("data", (text: string) => this.receive(text)).on("error", () => this.close());
  }

  /** Also waits for the shell to start. */
  async apply(settings: string[], timeoutMs: number): Promise<void> {
    const sendable = settings.filter((setting) => !/[\0\x1d\x1e]/.test(setting));
    await this.request(`s${sendable.join("\x1e").replaceAll("\n", "\x1d")}`, timeoutMs);
  }

  ask({ cwd, path, permits, words }: Question, timeoutMs: number): Promise<Reply> {
    return this.request(`q${[cwd, path, permits || "-", ...words].join("\t")}`, timeoutMs);
  }

  close(reason = "the second shell ended"): void {
    if (!this.isAlive) return;
    this.isAlive = false;
    clearTimeout(this.timer);
    this.channel?.destroy();
    for (const [group, untrack] of this.groups) {
      killGroup(group);
      untrack();
    }
    this.pending?.reject(new Error(reason));
    this.pending = undefined;
  }

  private request(line: string, timeoutMs: number): Promise<Reply> {
    return new Promise((resolve, reject) => {
      if (!this.isAlive) throw new Error("the second shell ended");
      const reply = { matches: [], isDefault: false, isPartial: false, isCut: false };
      this.pending = { reply, characters: 0, resolve, reject };
      this.closeAfter(timeoutMs);
      this.channel?.write(`${line}\n`);
    });
  }

  private closeAfter(delayMs: number): NodeJS.Timeout {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.close(`timed out after ${delayMs} ms`), delayMs);
    return this.timer;
  }

  private receive(text: string): void {
    const { pending } = this;
    if (pending) pending.characters += text.length;
    if (!pending || pending.characters > MAX_REPLY_CHARACTERS) {
      this.close("the second shell said too much");
      return;
    }
    const records = text.split("\0");
    records[0] = this.unfinished + records[0];
    this.unfinished = records.pop() ?? "";
    for (const record of records) this.read(record, pending);
  }

  private read(record: string, { reply, resolve }: Pending): void {
    if (record.startsWith("w")) {
      const [flags = "", text = "", description = ""] = record.slice(1).split("\x1f");
      if (reply.matches.length < MAX_MATCHES) reply.matches.push({ flags, text, description });
      else reply.isCut = true;
    } else if (record === "d") reply.isDefault = true;
    else if (record === "h") reply.isPartial = true;
    else if (/^g[1-9]\d+$/.test(record)) {
      const group = Number(record.slice(1));
      this.groups.set(group, this.track(group));
    } else if (record === "e") {
      this.pending = undefined;
      this.closeAfter(IDLE_MS).unref();
      resolve(reply);
    }
  }
}
