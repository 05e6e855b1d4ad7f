import { type ChildProcess, spawn } from "node:child_process";
import type { Socket } from "node:net";
import { maskedStdio } from "../../machine/private-descriptor.ts";
import { killGroup } from "../../machine/process.ts";
import type { SourceContext } from "../source.ts";

export interface Launch {
  program: string;
  args: string[];
  cwd: string;
  env: Record<string, string>;
}

export interface Reply {
  /** Flags, word and description of each match. */
  matches: string[][];
  /** There was more, or time ran out. A longer prefix may do better. */
  cut: boolean;
}

// More than a person scrolls through. `apt install` has 60,000, and is asked again once a letter narrows it.
const MAX_MATCHES = 10_000;
const MAX_REPLY_CHARACTERS = 8_000_000;
// Long enough to compose a command, short enough not to keep a directory busy or a shell's memory.
const IDLE_MS = 30_000;

/**
 * A shell running one of the scripts in shell/bridge. The two talk on fd 3, which nothing that a completion
 * script prints can reach by accident. A question is one line of words separated by tabs. The answer is
 * records that end in NUL: `w` with flags, word and description separated by US, for each match; then `e`.
 * `g` names another process group to end with this one.
 */
export class BridgeProcess {
  alive = true;
  private readonly child: ChildProcess;
  private readonly channel: Socket | undefined;
  private readonly groups = new Map<number, () => void>();
  private readonly track: SourceContext["trackProcessGroup"];
  private pending: { reply: Reply; characters: number; settle: () => void } | undefined;
  private unfinished = "";
  private timer: NodeJS.Timeout | undefined;

  constructor({ program, args, cwd, env }: Launch, track: SourceContext["trackProcessGroup"]) {
    this.track = track;
    this.child = spawn(program, args, {
      cwd,
      env,
      detached: true,
      stdio: maskedStdio("ignore", "ignore", "ignore", "pipe"),
    });
    this.child.on("error", () => this.close()).on("exit", () => this.close());
    this.child.unref();
    if (this.child.pid) this.groups.set(this.child.pid, track(this.child.pid));
    this.channel = this.child.stdio?.[3] as Socket | undefined;
    this.channel?.setEncoding("utf8").unref();
    this.channel?.on("data", (text: string) => this.receive(text)).on("error", () => this.close());
  }

  /** One question at a time. */
  ask(words: string[], timeoutMs: number): Promise<Reply> {
    const reply: Reply = { matches: [], cut: false };
    return new Promise((resolve) => {
      this.pending = { reply, characters: 0, settle: () => resolve(reply) };
      this.closeAfter(timeoutMs);
      this.channel?.write(`${words.join("\t")}\n`);
    });
  }

  close(): void {
    if (!this.alive) return;
    this.alive = false;
    clearTimeout(this.timer);
    this.channel?.destroy();
    for (const [group, untrack] of this.groups) {
      killGroup(group);
      untrack();
    }
    if (this.pending) this.pending.reply.cut = true;
    this.pending?.settle();
    this.pending = undefined;
  }

  private closeAfter(delayMs: number): NodeJS.Timeout {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.close(), delayMs);
    return this.timer;
  }

  private receive(text: string): void {
    const { pending } = this;
    if (pending) pending.characters += text.length;
    if (!pending || pending.characters > MAX_REPLY_CHARACTERS) {
      this.close();
      return;
    }
    const records = text.split("\0");
    records[0] = this.unfinished + records[0];
    this.unfinished = records.pop() ?? "";
    for (const record of records) {
      if (record.startsWith("w")) {
        if (pending.reply.matches.length < MAX_MATCHES)
          pending.reply.matches.push(record.slice(1).split("\x1f"));
        else pending.reply.cut = true;
      } else if (/^g[1-9]\d+$/.test(record)) {
        const group = Number(record.slice(1));
        this.groups.set(group, this.track(group));
      } else if (record === "e") {
        this.pending = undefined;
        this.closeAfter(IDLE_MS).unref();
        pending.settle();
      }
    }
  }
}
