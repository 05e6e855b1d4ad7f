// One shell on a host. The terminal's session comes first, so whatever the host asks or prints shows at once.
// The side channel is opened only after our command has greeted from there. Nothing that the host says is trusted.
import { randomBytes } from "node:crypto";
import { attempt } from "../base/attempt.ts";
import type { HostFacts } from "../machine/remote.ts";
import { SHELL_NAMES, shellName } from "../shells/name.ts";
import { Channel } from "./channel/channel.ts";
import type { Problem } from "./failures.ts";
import { bootstrapCommand, commonFiles, hookFiles, serverScript } from "./scripts.ts";
import type { Connection, Target } from "./target.ts";

/** By the word that bootstrap.sh greets with. A second session would run these a second time, out of sight. */
const RUNS_ONCE = new Map([
  ["forced", "it has a forced command, which would run twice"],
  ["sshrc", "its ~/.ssh/rc or /etc/ssh/sshrc would run twice"],
]);
/** The launchers put the folder between quotes of several kinds. */
const USABLE_FOLDER = /^\/[^'"\\$`#&]+$/;
/** Holds a greeting that came in several chunks, or a router's complaint about our command. */
const KEPT_OUTPUT = 4096;
/** ssh acts on its disconnect keys itself, unless the popup is holding or has used one of them. */
const DISCONNECT_WAIT_MS = 30;
const ESCAPE = 0x1b;
/** A start-up file may print these to set colours or a title. */
const SEQUENCES = /\x1b(?:\[[0-?]*[@-~]|\][^\x07\x1b]*(?:\x07|\x1b\\))/g;

const randomWord = (): string => randomBytes(8).toString("hex");

export class RemoteSession {
  readonly channel = new Channel();
  /** The host's own: it never learns that of a local tab. */
  readonly token = randomWord();
  readonly facts: HostFacts;
  /** Resolves when the hooks are on their way. */
  readonly ready: Promise<void>;
  /** It stays at "setting up" if the side channel never answers. The shell then starts without it. */
  stage: "connecting" | "setting up" | "settled" = "connecting";
  hasTyped = false;
  /** The end of what came before the greeting. */
  earlyOutput = "";

  private readonly greeting = randomWord();
  private onReady = (): void => {};
  private wasAsked = false;
  private lastKeys = "\r";

  constructor(
    private readonly target: Target,
    private readonly connection: Connection,
    /** Hears whether there will be popups, before the shell starts. */
    private readonly onOutcome: (problem?: Problem) => void,
  ) {
    this.facts = { host: target.host, platform: "", ownEnvironment: { ...process.env } };
    this.ready = new Promise((resolve) => {
      this.onReady = resolve;
    });
  }

  get command(): string[] {
    return this.connection.onTerminal(bootstrapCommand(this.greeting, this.target.shell));
  }

  input(chunk: Buffer, pid: number): void {
    this.channel.noteTerminalActivity();
    if (!this.hasTyped && chunk[0] !== ESCAPE) {
      // A question leaves the cursor on its line.
      this.wasAsked = /[^\n]$/.test(this.earlyOutput.replace(SEQUENCES, ""));
      this.hasTyped = true;
    }
    const { disconnectKeys } = this.target;
    const keys = this.lastKeys + chunk.toString("latin1").replaceAll("\n", "\r");
    this.lastKeys = keys.slice(-2);
    if (disconnectKeys && keys.includes(`\r${disconnectKeys}`))
      setTimeout(() => attempt(() => process.kill(pid, "SIGTERM")), DISCONNECT_WAIT_MS);
  }

  /** Returns what the terminal is to get. */
  output(chunk: Buffer): Buffer {
    this.channel.noteTerminalActivity();
    if (this.stage !== "connecting") return chunk;
    const text = this.earlyOutput + chunk.toString("latin1");
    const found = new RegExp(`\x1b]7707;${this.greeting};(\\w*);([^;]*);([^;]*);([^\0-\x1f]*)\x07`).exec(
      text,
    );
    if (!found) {
      this.earlyOutput = text.slice(-KEPT_OUTPUT);
      return chunk;
    }
    const [, why = "", system = "", shell = "", folder = ""] = found.map((field) =>
      Buffer.from(field, "latin1").toString(),
    );
    this.facts.platform = system.toLowerCase();
    this.stage = "setting up";
    void this.setUp(why, shell, folder);
    // A greeting that has begun to go out must end too. Terminals ignore it.
    const start = found.index - this.earlyOutput.length;
    return start < 0
      ? chunk
      : Buffer.concat([chunk.subarray(0, start), chunk.subarray(start + found[0].length)]);
  }

  private settle(problem?: Problem): void {
    this.stage = "settled";
    this.onOutcome(problem);
    if (problem) this.channel.close();
  }

  private async setUp(why: string, shell: string, folder: string): Promise<void> {
    const { channel, target } = this;
    const reason = RUNS_ONCE.get(why);
    if (reason) return this.settle({ reason });
    if (!USABLE_FOLDER.test(folder))
      return this.settle({ reason: "it has no temporary folder to write to", retry: true });
    if (this.wasAsked && !target.shell)
      return this.settle({
        reason: "a start-up file asks a question for every command, and would ask again",
      });
    try {
      const name = shellName(shell);
      channel.open(this.connection.withoutTerminal(["sh"]));
      channel.write(
        [serverScript(folder), ...commonFiles(this.token), ...(name ? hookFiles(name) : [])].join(""),
      );
      const started = channel.step(["start", shell]);
      if (target.shell) channel.tell(["end_with_shell"]);
      this.onReady();
      const { status, stdout } = await started;
      const obstacle = stdout.toString("latin1", 0, 200).replace(/[^\x20-\x7e]/g, "?");
      if (status !== 0) return;
      channel.writeWhenQuiet(SHELL_NAMES.filter((other) => other !== name).flatMap(hookFiles));
      this.settle(obstacle ? { reason: obstacle } : undefined);
    } catch (error) {
      if (/open refused/.test(String(error)))
        this.settle({ reason: "it refused a second session", retry: this.connection.isShared });
    }
  }
}
