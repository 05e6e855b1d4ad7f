// One login with popups, from connecting to cleaning up. Any failure of ours ends in the plain command.
import { log } from "../base/log.ts";
import { type ProxyOptions, runProxy } from "../proxy/index.ts";
import { noteOutcome } from "./failures.ts";
import { RemoteLink } from "./link.ts";
import { type Outpost, openOutpost } from "./outpost.ts";
import { runAttached } from "./programs.ts";
import type { Connection, Route } from "./route.ts";

/** What the person's terminal was like before Node started. */
export type Surroundings = Pick<ProxyOptions, "modes" | "openFiles">;

/** A shell adds this to the number of the signal that ended a program. ssh's own failures are 255. */
const SIGNALLED = 128;
const SSH_FAILED = 255;

async function hasBooted({ channel }: Outpost): Promise<boolean> {
  // If the channel has gone too, it is the connection that dropped.
  return (await channel.step(["test", "-f", "shell.pid"]).catch(() => undefined))?.status !== 1;
}

/** Rejects if no shell was started, so that a plain login can follow. */
async function runShell(route: Route, connection: Connection, surroundings: Surroundings): Promise<number> {
  const outpost = await openOutpost(route, connection);
  const { channel, token, folder, platform } = outpost;
  try {
    noteOutcome(process.env, route.host);
    if (route.shell) channel.tell(["follow_shell"]);
    const [file = "", ...args] = connection.onTerminal(["sh", `${folder}/boot`]);
    const host = {
      call: channel.job,
      facts: { host: route.host, platform, ownEnvironment: { ...process.env } },
    };
    const remote = {
      token,
      name: route.names[0],
      host,
      link: new RemoteLink(outpost),
      ready: Promise.resolve(),
    };
    const { status, prompted } = await runProxy({
      ...surroundings,
      shell: { file, args, env: process.env },
      remote,
    });
    const hasFailed = !prompted && status !== 0 && (status < SIGNALLED || status === SSH_FAILED);
    if (hasFailed && !(await hasBooted(outpost))) throw new Error("it refused a second session");
    return status;
  } finally {
    await channel.close();
  }
}

/** Resolves with the exit status. `typed` is the person's own command. */
export async function visit(route: Route, typed: string[], surroundings: Surroundings): Promise<number> {
  const giveUp = (error: Error, plain: string[]): Promise<number> => {
    noteOutcome(process.env, route.host, error.message);
    return runAttached(plain);
  };
  const connection = await route.connect().catch((error: Error) => error);
  if (connection instanceof Error) return giveUp(connection, typed);
  if ("status" in connection) return connection.status;
  try {
    return await runShell(route, connection, surroundings).catch((error) => giveUp(error, connection.plain));
  } finally {
    await connection.close().catch(log);
  }
}
