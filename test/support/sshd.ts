import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { startSshd } from "../../scripts/loopback-sshd.mjs";
import { need } from "./optional.ts";
import { family, survivors } from "./processes.ts";
import { type Scratch, scratch } from "./scratch.ts";
import { eventually } from "./terminal.ts";

export interface HostOptions {
  /** The account's login shell, by name or path. */
  shell?: string;
  /** Lines for sshd_config. */
  server?: string;
  /** Lines for the `box` entry of the client's config. */
  client?: string;
  password?: string;
  delayMs?: number;
}

/** The default is post-quantum, and takes longer than the rest of a login. */
const QUICK_KEY_EXCHANGE = "KexAlgorithms curve25519-sha256\n";

/** Makes `ssh box` in `home` reach a real OpenSSH server, whose account has a scratch home. */
export async function startHost(
  home: Scratch,
  { shell = "bash", client = "", ...options }: HostOptions = {},
  host = scratch(),
) {
  need("sshd");
  const find = (name, env) => host.run("sh", ["-c", 'command -v "$1"', "sh", name], { env }).stdout.trim();
  const temporary = join(host.root, "host-tmp");
  mkdirSync(temporary);
  const { TERM, ...variables } = host.env;
  const env = { ...variables, SHELL: find(shell, host.env), TMPDIR: temporary, skip_global_compinit: "1" };
  const sshd = await startSshd({ ...options, folder: host.root, env });
  const processes = () => survivors(family(...sshd.pids));
  onTestFinished(async () => {
    const pids = processes();
    sshd.close();
    await eventually(
      () => survivors(pids).length === 0,
      () => "the host's processes to end",
    );
  });

  // ssh finds its config by the account, not by HOME.
  const config = home.write(".ssh/config", `Host box\n${client}\n${sshd.clientConfig}${QUICK_KEY_EXCHANGE}`);
  home.stub("ssh", `exec ${find("ssh", process.env)} -F ${config} "$@"`);
  return Object.assign(host, sshd, { temporary, processes });
}
