// One authenticated connection, which the login and the side channel share.
import { mkdtempSync, rmSync } from "node:fs";
import { wordsWithout } from "../options.ts";
import { outputOf, runAttached } from "../spawn.ts";
import { type Login, optionsOfShell, setting } from "./settings.ts";

export interface Master {
  /** The option that names its socket. */
  socket: string[];
  /** It was running already. */
  isShared?: boolean;
  stop(): void;
}

/** A master that nothing uses ends after this long, so none stays even if ghostline is killed. */
const IDLE_SECONDS = 10;
/** A socket's path has 104 bytes on macOS. ssh adds 17 for a moment, and our own names take 19. */
const MAX_PARENT_LENGTH = 64;

const socketOption = (path: string): string[] => ["-S", path.replaceAll("%", "%%")];

/** Reaches the master alone: with no config, and with no new connection if the master has gone. */
export const viaMaster = (socket: string[], ...options: string[]): string[] => [
  ...["ssh", "-F", "/dev/null", ...socket, "-o", "ProxyCommand=false", "-o", "BatchMode=yes"],
  ...[...options, "ghostline"],
];

/** Whoever can open the socket is logged in, so it lies in a folder of mode 0700. */
function socketFolder(): string {
  for (const parent of [process.env.XDG_RUNTIME_DIR, process.env.TMPDIR]) {
    try {
      if (parent?.startsWith("/") && Buffer.byteLength(parent) <= MAX_PARENT_LENGTH)
        return mkdtempSync(`${parent}/ghostline-`);
    } catch {
      // Try the next folder.
    }
  }
  return mkdtempSync("/tmp/ghostline-");
}

/** Any password or host-key question is asked here, on the person's terminal. */
async function start(login: Login, master: Master, persist: string): Promise<Master | number> {
  const { options, destination, settings } = login;
  // ssh would mark the packets as bulk traffic, since the side channel has no terminal.
  const [interactive] = setting(settings, "ipqos").split(" ");
  const ours = [
    "ControlMaster=yes",
    `ControlPersist=${persist}`,
    ...(interactive ? [`IPQoS=${interactive}`] : []),
  ];
  const status = await runAttached([
    ...[
      "ssh",
      "-fN",
      ...ours.flatMap((option) => ["-o", option]),
      ...master.socket,
      ...optionsOfShell(login),
    ],
    ...[...wordsWithout(options, "M", "S"), "--", destination],
  ]);
  if (status === 0) return master;
  master.stop();
  return status;
}

/** Uses the person's own master where plain ssh would, and never stops that one. */
export async function openMaster(login: Login): Promise<Master | number> {
  const [path, role, persist] = ["controlpath", "controlmaster", "controlpersist"].map((key) =>
    setting(login.settings, key),
  );
  if (path && path !== "none") {
    const theirs = { socket: socketOption(path), stop: (): void => {} };
    const isRunning = outputOf(viaMaster(theirs.socket, "-O", "check")) !== undefined;
    if (isRunning && role !== "true") return { ...theirs, isShared: true };
    if (!isRunning && role !== "false")
      return start(login, theirs, persist && persist !== "no" ? persist : String(IDLE_SECONDS));
  }
  // From here on, a signal ends the program that we are running, and we stay to remove the folder.
  for (const signal of ["SIGINT", "SIGQUIT", "SIGTERM", "SIGHUP"]) process.on(signal, () => {});
  const folder = socketFolder();
  const socket = socketOption(`${folder}/s`);
  const stop = (): void => {
    outputOf(viaMaster(socket, "-O", "exit"));
    rmSync(folder, { recursive: true, force: true });
  };
  return start(login, { socket, stop }, String(IDLE_SECONDS));
}
