import { lstatSync, mkdirSync, readFileSync, readlinkSync, unlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { attempt } from "../base/attempt.ts";
import type { PromptMark, ShellLine } from "../parser/marks.ts";
import { type ShellName, shellName } from "../shells/name.ts";
import { parseStateDump } from "../shells/state-dump.ts";
import type { Line } from "../suggest/types.ts";
import { editRequest, type PromptState, type ShellLink } from "./link.ts";
import type { RelayPort } from "./port.ts";
import { PromptStates } from "./prompt-states.ts";

/** Talks to the hooks of a shell on this machine, through files in the session's directory. */
export class LocalLink implements ShellLink {
  readonly delayMs = 0;
  private readonly states = new PromptStates();
  private pid = 0;
  private executable = "";

  constructor(private readonly port: RelayPort) {}

  readState(prompt: PromptMark, shell: ShellName): PromptState | undefined {
    const text = this.take(prompt.stateFile);
    if (text === undefined) this.restoreDirectory();
    if (prompt.pid !== this.pid || shellName(this.executable) !== shell) this.identify(prompt);

    const dump = parseStateDump(text ?? "");
    if (!dump) return undefined;
    const copy = this.states.newCopy(dump, prompt);
    copy?.keep(this.take(copy.file));

    // A name that is not UTF-8 has no string, but Linux offers another way there.
    const cwd =
      prompt.cwd.includes("\ufffd") && process.platform === "linux" ? `/proc/${prompt.pid}/cwd` : prompt.cwd;
    const read = this.states.next(dump, prompt, { shell, executable: this.executable, cwd });
    return { ...read, ownEnvironment: read.state.env };
  }

  discardState({ stateFile }: PromptMark): void {
    attempt(() => unlinkSync(this.file(stateFile)));
  }

  writeEdit(from: ShellLine, to: Line): void {
    const directory = this.port.sessionDirectory;
    this.restoreDirectory();
    if (lstatSync(directory).uid !== process.getuid?.()) throw new Error(`${directory} is not ours`);
    try {
      writeFileSync(this.file("edit"), editRequest(from, to), { mode: 0o600 });
    } catch (error) {
      // Half an edit would cut the line short.
      this.withdrawEdit();
      throw error;
    }
  }

  withdrawEdit(): void {
    attempt(() => unlinkSync(this.file("edit")));
  }

  signal(): void {
    if (this.pid > 0) attempt(() => process.kill(this.pid, "SIGURG"));
  }

  private take(name: string): string | undefined {
    const text = attempt(() => readFileSync(this.file(name), "utf8"));
    attempt(() => unlinkSync(this.file(name)));
    return text;
  }

  /** A cleaner of temporary files may have taken it from a tab that sat for days. */
  private restoreDirectory(): void {
    attempt(() => mkdirSync(this.port.sessionDirectory, { mode: 0o700 }));
  }

  private file(name: string): string {
    return join(this.port.sessionDirectory || "/dev/null", name);
  }

  private identify({ pid, shell }: PromptMark): void {
    const candidates = [attempt(() => readlinkSync(`/proc/${pid}/exe`)), this.port.shellExecutable];
    this.pid = pid;
    this.executable = candidates.find((file) => file && shellName(file) === shell) ?? shell;
  }
}
