// Sets up on a host: the side channel, and a folder with our hooks. Nothing that the host says is trusted.
import { randomBytes } from "node:crypto";
import { SHELL_LIST, shellName } from "../shells/name.ts";
import { isTooOld, OLDEST_VERSION, versionIn } from "../shells/versions.ts";
import { setUpScript } from "./boot.ts";
import { Channel } from "./channel/channel.ts";
import type { Connection, Route } from "./route.ts";

export interface Outpost {
  channel: Channel;
  /** The host's own: it never learns that of a local tab. */
  token: string;
  folder: string;
  shellExecutable: string;
  platform: string;
  /** How long setting up took, which is one round trip. */
  roundTripMs: number;
}

/** For a slow link and slow start-up files. A menu that waits for input costs the first login this much. */
const ANSWER_MS = 6000;
const PLAIN_PATH = /^(\/[\w.-]+)+$/;

const randomWord = (): string => randomBytes(8).toString("hex");

function within<T>(answer: Promise<T>, problem: string): Promise<T> {
  return new Promise((resolve, reject) => {
    const fail = (): void => reject(new Error(problem));
    const timer = setTimeout(fail, ANSWER_MS);
    answer.then(resolve, fail).finally(() => clearTimeout(timer));
  });
}

async function setUp(channel: Channel, route: Route): Promise<Outpost> {
  const greeting = await within(
    channel.greeted,
    "it did not run sh, as with a router, a menu or a forced command",
  );
  const [, system = "", ownShell = ""] = /^(\w*) ([\x20-\x7e]{0,200})$/.exec(greeting) ?? [];
  const file = route.shell ?? ownShell;
  const shell = shellName(file);
  if (!shell) throw new Error(`its shell is ${file || "unknown"}, and popups need ${SHELL_LIST}`);

  const [token, platform, startedAt] = [randomWord(), system.toLowerCase(), performance.now()];
  const script = setUpScript({ shell, file, login: route.shell === undefined, platform, token });
  const { status, stdout } = await within(channel.serve(script), "its sh stopped answering");
  const [folder = "", shellExecutable = "", printed = ""] = stdout.toString().split("\0");
  if (status !== 0 || !PLAIN_PATH.test(folder)) throw new Error("it has no temporary folder to write to");
  if (!shellExecutable) throw new Error(`it has no ${file}`);
  const version = versionIn(printed.slice(0, 200));
  if (isTooOld(shell, version))
    throw new Error(`its ${shell} is ${version}, and popups need ${OLDEST_VERSION[shell]} or later`);
  return { channel, token, folder, shellExecutable, platform, roundTripMs: performance.now() - startedAt };
}

/** Rejects with the reason why this host can have no popups, having left nothing there. */
export async function openOutpost(route: Route, connection: Connection): Promise<Outpost> {
  const greeting = randomWord();
  // In two halves, so that a device which echoes the command does not seem to greet.
  const probe = `echo ${greeting.slice(0, 8)}"${greeting.slice(8)} $(uname -s) $SHELL"; exec sh`;
  const channel = new Channel(connection.withoutTerminal(["sh", "-c", probe]), greeting);
  try {
    return await setUp(channel, route);
  } catch (error) {
    await channel.close();
    throw error;
  }
}
