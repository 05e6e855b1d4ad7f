import type { PromptMark, ShellLine } from "../parser/marks.ts";
import { editRequest, type PromptState, type ShellLink } from "../popup/link.ts";
import { PromptStates } from "../popup/prompt-states.ts";
import type { ShellName } from "../shells/name.ts";
import { parseStateDump } from "../shells/state-dump.ts";
import type { Line } from "../suggest/types.ts";
import type { Outpost } from "./outpost.ts";

/** Waits grow with the link's delay. One slow answer must not make every key wait for seconds. */
const MAX_DELAY_MS = 1000;

/** A relative path would be resolved against a local folder, whose name the host would then learn. */
const absolute = (path = ""): string => (path.startsWith("/") ? path : "/");

/** Talks to the hooks of a shell on another machine. The names and numbers in its marks only ever go back to it. */
export class RemoteLink implements ShellLink {
  delayMs: number;
  private readonly states = new PromptStates();
  private pid = 0;

  constructor(private readonly outpost: Outpost) {
    this.delayMs = Math.min(outpost.roundTripMs, MAX_DELAY_MS);
  }

  async readState(prompt: PromptMark, shell: ShellName): Promise<PromptState | undefined> {
    const { channel, shellExecutable: executable } = this.outpost;
    const askedAt = performance.now();
    this.pid = prompt.pid;
    const take = async (name: string): Promise<string> =>
      (await channel.step(["take", name]).catch(() => undefined))?.stdout.toString() ?? "";
    const dump = parseStateDump(await take(prompt.stateFile));
    this.delayMs = Math.min((this.delayMs + performance.now() - askedAt) / 2, MAX_DELAY_MS);
    if (!dump) return undefined;
    const copy = this.states.newCopy(dump, prompt);
    copy?.keep(await take(copy.file));
    const read = this.states.next(dump, prompt, {
      shell,
      executable,
      cwd: absolute(prompt.cwd),
    });
    const { env } = read.state;
    const state = { ...read.state, env: { ...env, HOME: absolute(env.HOME) } };
    return { ...read, state, ownEnvironment: process.env };
  }

  discardState({ stateFile }: PromptMark): void {
    this.outpost.channel.tell(["rm", "-f", stateFile]);
  }

  async writeEdit(from: ShellLine, to: Line): Promise<void> {
    const fields = editRequest(from, to).split("\0").slice(0, -1);
    const { status } = await this.outpost.channel.step(["put_fields", "edit", ...fields]);
    if (status === 0) return;
    this.withdrawEdit();
    throw new Error("the host could not write an edit");
  }

  /** The next edit key may overtake this. A file that vanished under the widget would put an error on the screen. */
  withdrawEdit(): void {
    this.outpost.channel.tell(["put_fields", "edit"]);
  }

  signal(): void {
    if (this.pid > 0) this.outpost.channel.tell(["kill", "-URG", String(this.pid)]);
  }
}
