import type { PromptMark, ShellLine } from "../parser/marks.ts";
import { editRequest, type PromptState, type ShellLink } from "../popup/link.ts";
import { PromptStates } from "../popup/prompt-states.ts";
import type { ShellName } from "../shells/name.ts";
import { parseStateDump } from "../shells/state-dump.ts";
import type { Line } from "../suggest/types.ts";
import type { Channel } from "./channel/channel.ts";
import { MAX_REPLY_BYTES } from "./channel/frames.ts";

/** Waits grow with the link's delay. One slow answer must not make every key wait for seconds. */
const MAX_DELAY_MS = 1000;

/** A relative path would be resolved against a local folder, whose name the host would then learn. */
const absolute = (path = ""): string => (path.startsWith("/") ? path : "/");

/** Talks to the hooks of a shell on another machine. The names and numbers in its marks only ever go back to it. */
export class RemoteLink implements ShellLink {
  /** A guess, until the first prompt has measured it. */
  delayMs = MAX_DELAY_MS / 4;
  private readonly states = new PromptStates();
  private lastDump = Buffer.alloc(0);
  private pid = 0;

  constructor(private readonly channel: Channel) {}

  async readState(prompt: PromptMark, shell: ShellName): Promise<PromptState | undefined> {
    const [askedAt, isFirst] = [performance.now(), this.pid === 0];
    this.pid = prompt.pid;
    const dump = parseStateDump(await this.takeDump(prompt.stateFile));
    const tripMs = performance.now() - askedAt;
    this.delayMs = Math.min(isFirst ? tripMs : (this.delayMs + tripMs) / 2, MAX_DELAY_MS);
    if (!dump) return undefined;
    const copy = this.states.newCopy(dump, prompt);
    copy?.keep((await this.channel.job(["take", copy.file]).catch(() => undefined))?.stdout.toString());
    const read = this.states.next(dump, prompt, { shell, executable: shell, cwd: absolute(prompt.cwd) });
    const { env } = read.state;
    const state = { ...read.state, env: { ...env, HOME: absolute(env.HOME) } };
    return { ...read, state, ownEnvironment: process.env };
  }

  discardState({ stateFile }: PromptMark): void {
    this.channel.tell(["rm", "-f", stateFile]);
  }

  async writeEdit(from: ShellLine, to: Line): Promise<void> {
    const fields = editRequest(from, to).split("\0").slice(0, -1);
    const { status } = await this.channel.step(["put_fields", "edit", ...fields]);
    if (status === 0) return;
    this.withdrawEdit();
    throw new Error("the host could not write an edit");
  }

  /** The next edit key may overtake this. A file that vanished under the widget would put an error on the screen. */
  withdrawEdit(): void {
    this.channel.tell(["put_fields", "edit"]);
  }

  signal(): void {
    if (this.pid > 0) this.channel.tell(["kill", "-URG", String(this.pid)]);
  }

  /** The host leaves out the end that this dump shares with the last, and says how long that is. */
  private async takeDump(file: string): Promise<string> {
    const reply = await this.channel.step(["take_state", file]).catch(() => undefined);
    if (reply?.status !== 0) return "";
    const shared = this.lastDump.subarray(
      this.lastDump.length - Number.parseInt(reply.stderr.toString(), 10),
    );
    this.lastDump = Buffer.concat([reply.stdout, shared]).subarray(0, MAX_REPLY_BYTES);
    return this.lastDump.toString();
  }
}
