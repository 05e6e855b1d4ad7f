// A child process in place of a host: the same side channel, with no ssh in between.
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { openOutpost } from "../../src/remote/outpost.ts";
import type { Scratch } from "../support/scratch.ts";

/** `sh`: the program that plays the host's sh. */
export async function outpostIn(host: Scratch, sh = "sh") {
  const temporary = join(host.root, "tmp");
  mkdirSync(temporary, { recursive: true });
  if (sh !== "sh") host.stub("sh", `exec ${sh} "$@"`);
  const variables = Object.entries({ ...host.env, TMPDIR: temporary }).map((pair) => pair.join("="));
  const connection = { withoutTerminal: (words) => ["env", "-i", ...variables, ...words] };
  const outpost = await openOutpost({ shell: "bash" }, connection);
  onTestFinished(() => outpost.channel.close());
  return { ...outpost, temporary };
}
