// Child processes in place of a host: the same scripts, with no ssh in between.
import { spawn } from "node:child_process";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { RemoteSession } from "../../src/remote/session.ts";
import type { Scratch } from "../support/scratch.ts";

/** `sh`: the program that plays the host's sh. */
export async function sessionIn(host: Scratch, sh = "sh") {
  const temporary = join(host.root, "tmp");
  mkdirSync(temporary, { recursive: true });
  if (sh !== "sh") host.stub("sh", `exec ${sh} "$@"`);
  const variables = Object.entries({ ...host.env, TMPDIR: temporary }).map((pair) => pair.join("="));
  const command = (words) => ["env", "-i", ...variables, ...words];
  const connection = { onTerminal: command, withoutTerminal: command };
  let session: RemoteSession;
  const outcome = new Promise((resolve) => {
    session = new RemoteSession({ shell: "bash" }, connection, resolve);
  });
  const shell = spawn("env", session.command.slice(1));
  shell.stdout.on("data", (chunk) => session.output(chunk));
  onTestFinished(() => {
    session.channel.close();
    shell.stdin.end();
  });
  expect(await outcome).toBeUndefined();
  return Object.assign(session, { temporary });
}
