// An OpenSSH server of the test's own on loopback, with throw-away keys and a scratch home.
import { spawn } from "node:child_process";
import { mkdirSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import { type AddressInfo, connect, createServer } from "node:net";
import { userInfo } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { family, survivors } from "./processes.ts";
import { ROOT, type Scratch, scratch } from "./scratch.ts";
import { eventually } from "./terminal.ts";

const SSHD = realpathSync(join(ROOT, ".cache/tools/bin/sshd"));

export interface HostOptions {
  /** The account's login shell, by name or path. */
  shell?: string;
  /** Lines for sshd_config. They come first, so they win. */
  server?: string;
  /** Lines for the `box` entry of the client's config. */
  client?: string;
  /** Added to each direction of the link. */
  delayMs?: number;
}

/** The server gets accounts of its own from nss_wrapper. macOS has no such thing, so there it is SetEnv alone. */
function accounts(host: Scratch, shell: string) {
  const { username, uid, gid } = userInfo();
  const passwd = join(host.root, "passwd");
  const group = join(host.root, "group");
  writeFileSync(
    passwd,
    `${username}:x:${uid}:${gid}::${host.home}:${shell}\nsshd:x:65534:65534::/:/bin/false\n`,
  );
  writeFileSync(group, `${username}:x:${gid}:\ntty:x:5:\n`);
  // As root, sshd confines its first steps to this folder.
  if (uid === 0) mkdirSync("/var/empty", { recursive: true });
  if (process.platform !== "linux") return {};
  return { LD_PRELOAD: "libnss_wrapper.so", NSS_WRAPPER_PASSWD: passwd, NSS_WRAPPER_GROUP: group };
}

function delayed(from, to, delayMs: number) {
  const later = (action) => (delayMs > 0 ? setTimeout(action, delayMs) : action());
  from.on("data", (chunk) => later(() => to.write(chunk)));
  from.on("close", () => later(() => to.end())).on("error", () => {});
}

/**
 * Makes `ssh box` in `home` reach a new host. The test listens itself and starts `sshd -i` for each
 * connection, so no port is ever guessed, and connections can be counted, delayed and dropped.
 */
export async function startHost(
  home: Scratch,
  { shell = "bash", server = "", client = "", delayMs = 0 }: HostOptions = {},
) {
  const host = scratch();
  const program = host.run("sh", ["-c", 'command -v "$1"', "sh", shell]).stdout.trim();
  const [hostKey, key] = [join(host.root, "host-key"), join(host.root, "key")];
  for (const file of [hostKey, key]) host.run("ssh-keygen", ["-q", "-t", "ed25519", "-N", "", "-f", file]);
  const temporary = join(host.root, "tmp");
  mkdirSync(temporary);
  const variables = {
    ...host.env,
    TERM: undefined,
    SHELL: program,
    TMPDIR: temporary,
    skip_global_compinit: "1",
  };
  const pairs = Object.entries(variables).flatMap(([name, value]) => (value ? `"${name}=${value}"` : []));
  const config = join(host.root, "sshd_config");
  writeFileSync(
    config,
    `${server}\nHostKey ${hostKey}\nAuthorizedKeysFile ${key}.pub\nStrictModes no\nPermitRootLogin yes\n` +
      `PrintLastLog no\nSetEnv ${pairs.join(" ")}\n`,
  );
  const env = accounts(host, program);
  const log = join(host.root, "sshd.log");
  writeFileSync(log, "");

  const servers = [];
  const sockets = [];
  const direct = createServer({ pauseOnConnect: true, noDelay: true }, (socket) => {
    servers.push(spawn(SSHD, ["-i", "-f", config, "-E", log], { env, stdio: [socket, socket, "ignore"] }));
    socket.destroy();
  });
  const relay = createServer({ noDelay: true }, (near) => {
    const far = connect({ port: portOf(direct), host: "127.0.0.1", noDelay: true });
    sockets.push(near, far);
    delayed(near, far, delayMs);
    delayed(far, near, delayMs);
  });
  for (const listener of [direct, relay]) await listenOnLoopback(listener);
  const drop = () => {
    for (const socket of sockets) socket.destroy();
  };
  const processes = () => survivors(servers.flatMap(({ pid }) => family(pid)));
  onTestFinished(async () => {
    const pids = processes();
    drop();
    for (const listener of [direct, relay]) listener.close();
    await eventually(
      () => survivors(pids).length === 0,
      () => "the host's processes to end",
    );
  });

  const port = portOf(relay);
  const knownHosts = home.write(
    ".ssh/known_hosts",
    `[127.0.0.1]:${port} ${readFileSync(`${hostKey}.pub`, "utf8")}`,
  );
  const clientConfig = home.write(
    ".ssh/config",
    `Host box\n${client}\nHost *\nHostName 127.0.0.1\nPort ${port}\nIdentityFile ${key}\nIdentitiesOnly yes\n` +
      `UserKnownHostsFile ${knownHosts}\nGlobalKnownHostsFile /dev/null\n`,
  );
  // ssh finds its config by the account, not by HOME. This one leads only to the server above.
  const ssh = host.run("sh", ["-c", "command -v ssh"], { env: process.env }).stdout.trim();
  home.stub("ssh", `exec ${ssh} -F ${clientConfig} "$@"`);
  return Object.assign(host, {
    port,
    key,
    temporary,
    drop,
    processes,
    logins: () => readFileSync(log, "utf8").match(/^Accepted /gm)?.length ?? 0,
  });
}

export const portOf = (server) => (server.address() as AddressInfo).port;

export const listenOnLoopback = (server) => new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
