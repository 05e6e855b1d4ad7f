import { rmSync } from "node:fs";
import { isatty } from "node:tty";
import type { RemoteShell } from "../popup/port.ts";
import { SHELL_LIST, shellName } from "../shells/name.ts";
import type { Program } from "../shells/program.ts";
import { channelVariables, createHookChannel } from "./hook-channel.ts";
import { type Inherited, onInnerTerminal } from "./inner-terminal.ts";
import type { Ending } from "./lifetime.ts";
import { Pty } from "./pty.ts";
import { Recorder } from "./recorder.ts";
import type { Relay } from "./relay.ts";
import { Terminal } from "./terminal.ts";

export interface ProxyOptions extends Inherited {
  shell: Program;
  /** The descriptor that leads to the terminal, if it is not standard output. */
  output?: number;
  /** Whether this process stops when its shell does. Otherwise the shell is continued at once. */
  maySuspend?: boolean;
  record?: string;
  /** `shell` is then the program that leads there. It gets no hooks and no token. */
  remote?: RemoteShell;
  /** Sees the keys before the popup can hold them, and may rewrite the output. `pid` is the program's. */
  tap?: { input(chunk: Buffer, pid: number): void; output(chunk: Buffer): Buffer };
  onReady?: () => void;
  /** The shell has moved to this folder. */
  onFolder?: (folder: string) => void;
}

/** Runs a shell behind the proxy until it ends. The shell starts first, and the rest loads beside it. */
export async function runProxy({
  shell,
  output = 1,
  maySuspend = true,
  record,
  remote,
  tap,
  onReady,
  onFolder,
  ...inherited
}: ProxyOptions): Promise<Ending & { hasStarted: boolean; prompted: boolean }> {
  if (!isatty(0) || !isatty(output)) {
    throw new Error(
      "a terminal is needed on standard input and output; without one, try 'ghostline complete'",
    );
  }
  const terminal = new Terminal(output);
  const recorder = record === undefined ? undefined : new Recorder(record, terminal.size, shell.file);
  const channel = remote ? { token: remote.token, directory: "" } : createHookChannel(shell.env);
  const env = { ...shell.env, ...(!remote && channelVariables(channel, shell.env)) };
  let relay: Relay;
  let pty: Pty;
  try {
    pty = new Pty(onInnerTerminal({ ...shell, env }, inherited), terminal.size, (chunk) =>
      relay.output(tap ? tap.output(chunk) : chunk),
    );
  } catch (error) {
    if (channel.directory) rmSync(channel.directory, { recursive: true, force: true });
    throw error;
  }

  // Bundled, these resolve before the event loop turns, so no output comes before the relay exists.
  const [{ enterRawModeAndMeasure }, { Relay }, { Window }, { runToEnd }, { observePrompts }] =
    await Promise.all([
      import("./modes.ts"),
      import("./relay.ts"),
      import("./window.ts"),
      import("./lifetime.ts"),
      import("./observers.ts"),
    ]);
  const { raw, measured } = enterRawModeAndMeasure();
  if (!raw) terminal.useNodeRawMode();
  if (recorder) terminal.onWrite = (bytes) => recorder.output(bytes);
  relay = new Relay(terminal, pty, channel, shell.file, remote);
  const { title } = observePrompts({
    relay,
    shell: { pid: pty.pid, file: shell.file },
    terminal,
    onFolder,
    remoteName: remote?.name,
  });
  const { onInput } = terminal;
  if (tap) {
    terminal.onInput = (chunk) => {
      tap.input(chunk, pty.pid);
      onInput(chunk);
    };
  }
  if (remote) void remote.ready.then(() => relay.popup.expectPrompt());
  else if (shell.argv0 || shellName(shell.file)) relay.popup.expectPrompt();
  else terminal.write(`ghostline: no popups in ${shell.file}: they need ${SHELL_LIST}\r\n`);

  const ending = runToEnd({
    terminal,
    pty,
    relay,
    title,
    modes: inherited.modes,
    maySuspend,
    sessionDirectory: channel.directory,
  });
  process.on("SIGWINCH", async () => {
    recorder?.resize(terminal.size);
    await relay.popup.resize();
    window.resize(terminal.size);
  });
  const window = new Window(pty, measured);
  // The window may have changed while nothing was listening.
  window.resize(terminal.size);
  onReady?.();
  return { ...(await ending), hasStarted: relay.hasStarted, prompted: relay.hasPrompted };
}
