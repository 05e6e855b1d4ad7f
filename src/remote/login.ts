// One login with popups, from connecting to cleaning up. Any failure of ours ends in a plain shell.
import { type ProxyOptions, runProxy } from "../proxy/index.ts";
import { failureOf, type Problem, saveOutcome } from "./failures.ts";
import { RemoteLink } from "./link.ts";
import { RemoteSession } from "./session.ts";
import { runAttached } from "./spawn.ts";
import type { Connection, Target } from "./target.ts";

/** What the person's terminal was like before Node started. */
export type TerminalState = Pick<ProxyOptions, "modes" | "openFiles">;

/** A shell adds this to the number of the signal that ended a program. */
const SIGNALLED = 128;
const CANNOT_RUN = [126, 127];
const SSH_FAILED = 255;

/** Stores how this login went, and tells the person of a reason that is new. */
function report({ host, names }: Target, problem?: Problem): void {
  if (problem && problem.reason !== failureOf(process.env, host)?.reason)
    process.stderr.write(`ghostline: no popups on ${names[0]}: ${problem.reason}\r\n`);
  saveOutcome(process.env, host, problem);
}

/** Our command never ran. If the host has rejected it, the person still needs a login, and otherwise has had one. */
async function afterNoGreeting(
  target: Target,
  { plain, isShared }: Connection,
  { hasTyped, earlyOutput }: RemoteSession,
  status: number,
): Promise<number> {
  if (target.shell) return CANNOT_RUN.includes(status) ? runAttached(plain) : status;
  const lastReason = failureOf(process.env, target.host)?.reason;
  if (status === SSH_FAILED && !hasTyped) {
    // Some routers hang up on any command. A link may drop too, but hardly twice and only under our command.
    const reason = "the connection closed at login";
    report(target, { reason, retry: true });
    const plainStatus = await runAttached(plain);
    if (lastReason === reason && plainStatus !== SSH_FAILED && !isShared) report(target, { reason });
    return plainStatus;
  }
  if (status >= SIGNALLED) return status;
  if (!hasTyped && (status !== 0 || /\bexec\b/.test(earlyOutput))) {
    report(target, { reason: "it did not run sh, as with a router" });
    return runAttached(plain);
  }
  // An expired password looks the same, and passes.
  const reason = "it did not run sh, as with a forced command or a start-up file that always runs exec";
  report(target, { reason, retry: lastReason !== reason });
  return status;
}

async function runShell(target: Target, connection: Connection, terminal: TerminalState): Promise<number> {
  const session = new RemoteSession(target, connection, (problem) => report(target, problem));
  const { channel, token, facts, ready } = session;
  const [file = "", ...args] = session.command;
  const { status } = await runProxy({
    ...terminal,
    shell: { file, args, env: process.env },
    remote: {
      token,
      ready,
      name: target.names[0],
      host: { call: channel.job, facts },
      link: new RemoteLink(channel),
    },
    tap: session,
  }).finally(() => channel.close());
  if (session.stage === "connecting") return afterNoGreeting(target, connection, session, status);
  if (session.stage === "setting up" && status < SIGNALLED)
    report(target, { reason: "a second session did not answer in time", retry: true });
  return status;
}

/** Resolves with the exit status. `typed` is the person's own command. */
export async function logIn(target: Target, typed: string[], terminal: TerminalState): Promise<number> {
  const connection = await target
    .connect()
    .catch((error: Error) => report(target, { reason: error.message, retry: true }));
  if (connection === undefined) return runAttached(typed);
  if (typeof connection === "number") return connection;
  try {
    return await runShell(target, connection, terminal);
  } catch {
    return await runAttached(connection.plain);
  } finally {
    connection.close?.();
  }
}
