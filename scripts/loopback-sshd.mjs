// An OpenSSH server on loopback with throw-away keys, for the tests and the benchmark. No service is involved:
// this listens itself and starts `sshd -i` for each connection, so it can count, delay and drop them.
import { execFileSync, spawn } from "node:child_process";
import { mkdirSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { userInfo } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

/** @import { AddressInfo, Server, Socket } from "node:net" */

/**
 * @typedef {object} HostOptions
 * @property {string} folder Holds the keys, the configs and the log.
 * @property {Record<string, string> & { HOME: string, SHELL: string }} env The account's variables.
 * @property {string} [server] Lines for sshd_config. They come first, so they win.
 * @property {string} [password] The account's, on Linux. Without one, no password is right.
 * @property {number} [delayMs] Added to each direction of the link.
 * @property {number} [bitsPerSecond] The most that each direction carries.
 */

/** @param {Server} server */
export const portOf = (server) => /** @type {AddressInfo} */ (server.address()).port;

/** @param {Server} server */
export const listenOnLoopback = (server) =>
  new Promise((resolve) => server.listen(0, "127.0.0.1", () => resolve(server)));

/**
 * The server gets accounts of its own from nss_wrapper. macOS has no such thing, so there SetEnv must do.
 * @param {HostOptions} options
 */
function accounts({ folder, env, password }) {
  const { username, uid, gid } = userInfo();
  const [passwd, group, shadow] = [join(folder, "passwd"), join(folder, "group"), join(folder, "shadow")];
  writeFileSync(
    passwd,
    `${username}:x:${uid}:${gid}::${env.HOME}:${env.SHELL}\nsshd:x:65534:65534::/:/bin/false\n`,
  );
  // sshd gives each terminal to the group tty, which an ordinary user can do only if that is their own.
  writeFileSync(group, `${username}:x:${gid}:\ntty:x:${gid}:\n`);
  const hash = password
    ? execFileSync("perl", ["-e", "print crypt(shift, shift)", password, "$6$salt$"])
    : "*";
  writeFileSync(shadow, `${username}:${hash}:20000:0:99999:7:::\n`);
  // As root, sshd confines its first steps to a folder. The second is that of Debian's build.
  const jails = process.platform === "linux" ? ["/var/empty", "/run/sshd"] : ["/var/empty"];
  if (uid === 0) for (const jail of jails) mkdirSync(jail, { recursive: true });
  if (process.platform !== "linux") return {};
  return {
    LD_PRELOAD: "libnss_wrapper.so",
    NSS_WRAPPER_PASSWD: passwd,
    NSS_WRAPPER_GROUP: group,
    NSS_WRAPPER_SHADOW: shadow,
  };
}

/** @type {Buffer[] | undefined} */
let keyPair;

/** One pair serves every server and client of this process. @param {string} file */
function writeKeyPair(file) {
  const files = [file, `${file}.pub`];
  if (!keyPair) execFileSync("ssh-keygen", ["-q", "-t", "ed25519", "-N", "", "-f", file]);
  keyPair ??= files.map((path) => readFileSync(path));
  for (const [at, path] of files.entries()) writeFileSync(path, keyPair[at] ?? "", { mode: 0o600 });
}

/** As on Ethernet. */
const PACKET_BYTES = 1460;

/**
 * One direction of the link. Each packet waits for those before it, and then travels for `delayMs`.
 * @param {Socket} from @param {Socket} to @param {HostOptions} options
 */
function relay(from, to, { delayMs = 0, bitsPerSecond = Infinity }) {
  let freeAt = 0;
  let delivered = Promise.resolve();
  /** @param {number} bytes @param {() => void} deliver */
  const send = (bytes, deliver) => {
    freeAt = Math.max(freeAt, performance.now()) + (bytes * 8000) / bitsPerSecond;
    const arrivesAt = freeAt + delayMs;
    delivered = delivered.then(async () => {
      if (arrivesAt > performance.now()) await sleep(Math.ceil(arrivesAt - performance.now()));
      deliver();
    });
  };
  from.on("data", (chunk) => {
    for (let at = 0; at < chunk.length; at += PACKET_BYTES) {
      const packet = chunk.slice(at, at + PACKET_BYTES);
      send(packet.length, () => to.write(packet));
    }
  });
  from.on("close", () => send(0, () => to.end())).on("error", () => {});
}

/** @param {HostOptions} options */
export async function startSshd(options) {
  const { folder, env, server = "" } = options;
  const sshd = realpathSync(new URL("../.cache/tools/bin/sshd", import.meta.url));
  const [hostKey, key] = [join(folder, "host-key"), join(folder, "key")];
  writeKeyPair(hostKey);
  writeKeyPair(key);
  const [config, log] = [join(folder, "sshd_config"), join(folder, "sshd.log")];
  const pairs = Object.entries(env).map(([name, value]) => `"${name}=${value}"`);
  const settings = [
    server,
    `HostKey ${hostKey}`,
    `AuthorizedKeysFile ${key}.pub`,
    `SetEnv ${pairs.join(" ")}`,
  ];
  writeFileSync(
    config,
    [...settings, "StrictModes no", "PermitRootLogin yes", "PrintLastLog no\n"].join("\n"),
  );
  writeFileSync(log, "");

  /** @type {number[]} */
  const pids = [];
  /** @type {Socket[]} */
  const sockets = [];
  const own = accounts(options);
  const direct = createServer({ pauseOnConnect: true, noDelay: true }, (socket) => {
    const { pid } = spawn(sshd, ["-i", "-f", config, "-E", log], {
      env: own,
      stdio: [socket, socket, "ignore"],
    });
    if (pid) pids.push(pid);
    socket.destroy();
  });
  const delayed = createServer({ noDelay: true }, (near) => {
    const far = connect({ port: portOf(direct), host: "127.0.0.1", noDelay: true });
    sockets.push(near, far);
    relay(near, far, options);
    relay(far, near, options);
  });
  await Promise.all([direct, delayed].map(listenOnLoopback));

  const port = portOf(delayed);
  const knownHosts = join(folder, "known_hosts");
  writeFileSync(knownHosts, `[127.0.0.1]:${port} ${readFileSync(`${hostKey}.pub`, "utf8")}`);
  const drop = () => {
    for (const socket of sockets) socket.destroy();
  };
  return {
    port,
    key,
    knownHosts,
    pids,
    drop,
    /** The link carries nothing more, and neither end hears of that. */
    freeze() {
      for (const socket of sockets) socket.pause();
    },
    /** With this config, every name leads to this server and nowhere else. */
    clientConfig:
      `Host *\nHostName 127.0.0.1\nPort ${port}\nIdentityFile ${key}\nIdentitiesOnly yes\n` +
      `UserKnownHostsFile ${knownHosts}\nGlobalKnownHostsFile /dev/null\n`,
    logins: () => readFileSync(log, "utf8").match(/^Accepted /gm)?.length ?? 0,
    close() {
      drop();
      for (const listener of [direct, delayed]) listener.close();
    },
  };
}
