// A machine at the far end of the side channel. Whatever it answers is only ever data.
import type { Environment } from "../base/paths.ts";
import { decodeBytes } from "../base/raw-bytes.ts";
import { sortNames } from "./folder.ts";
import type { Command, Contents, Info, Listing, ListOptions, Machine, Output } from "./machine.ts";

export interface Reply {
  status: number;
  stdout: Buffer;
  stderr: Buffer;
}

/** Calls a function of shell/remote/channel.sh. It rejects once the channel has closed. */
export type Call = (words: readonly string[], signal?: AbortSignal) => Promise<Reply>;

export interface RemoteHost {
  facts: HostFacts;
  call: Call;
}

export interface HostFacts {
  host: string;
  platform: string;
  /** This machine's environment, which alone says where ghostline's own files are. */
  ownEnvironment: Environment;
}

/** About 25,000 lines of history, which take a thin link some seconds. */
const MAX_READ_BYTES = 1 << 20;
/** As for a local folder. */
const MAX_ENTRIES = 200_000;
/** Some file systems keep times in whole seconds, so a second change could go unnoticed until then. */
const SETTLED_SECONDS = 2;
const CANNOT_START = 127;
const KINDS: Record<string, Info["kind"] | undefined> = { d: "folder", f: "file", x: "file", o: "other" };

function fieldsOf(bytes: Buffer, limit: number): string[] {
  const fields: string[] = [];
  for (let at = 0, end = bytes.indexOf(0); end >= 0 && fields.length < limit; end = bytes.indexOf(0, at)) {
    fields.push(decodeBytes(bytes.subarray(at, end)));
    at = end + 1;
  }
  return fields;
}

function infosOf([letters = "", ...stamps]: string[], count: number): (Info | undefined)[] {
  return Array.from({ length: count }, (_, at) => {
    const kind = KINDS[letters.charAt(at)];
    const [stamp, identity = "", size] =
      (kind && /^(\d{1,20}) (\d{1,15}) .{1,80}$/.exec(stamps.shift() ?? "")) || [];
    if (!kind || !stamp) return undefined;
    return { kind, size: Number(size), identity, stamp, executable: letters[at] === "x" };
  });
}

async function list(
  call: Call,
  folder: string,
  { previous, programs, signal }: ListOptions,
): Promise<Listing> {
  const { status, stdout } = await call(
    ["list", folder, previous?.stamp ?? "", programs ? "programs" : "entries"],
    signal,
  );
  if (status !== 0) throw Object.assign(new Error(`cannot list ${folder}`), { code: "ENOENT" });
  const [stamp = "", now, ...paths] = fieldsOf(stdout, 2 * MAX_ENTRIES);
  if (previous && stamp === "") return previous;
  // A folder comes twice, the second time with a slash.
  const names = new Set(
    paths.flatMap((path) => /^\.\/(?!\.\.?\/?$|\.DS_Store$)([^/]+\/?)$/.exec(path)?.[1] ?? []),
  );
  const isSettled = Number(now) - Number(stamp.split(" ")[2]) >= SETTLED_SECONDS;
  return {
    names: sortNames([...names].filter((name) => !names.has(`${name}/`))),
    stamp: isSettled ? stamp : undefined,
  };
}

async function read(call: Call, file: string, from: number, maxBytes: number): Promise<Contents | undefined> {
  const { status, stdout, stderr } = await call(["read_part", file, String(from), String(maxBytes)]);
  const [start = "", ...about] = stderr.toString("latin1").split("\n");
  const [info] = infosOf(about, 1);
  const isSound = status === 0 && /^\d{1,15}$/.test(start) && stdout.length <= maxBytes;
  return info && isSound ? { info, start: Number(start), bytes: stdout } : undefined;
}

async function run(
  call: Call,
  { argv, cwd = "", env, encoding }: Command,
  signal: AbortSignal,
): Promise<Output> {
  const cannotStart = Object.assign(new Error(`cannot start ${argv[0]}`), { code: "ENOENT" });
  if (!argv[0] || argv[0].startsWith("-")) throw cannotStart;
  const variables = Object.entries(env).flatMap(([name, value]) =>
    /^[A-Za-z_]\w*$/.test(name) ? `${name}=${value}` : [],
  );
  const { status, stdout, stderr } = await call(["run", cwd, ...variables, "--", ...argv], signal);
  if (status === CANNOT_START && stdout.length === 0) throw cannotStart;
  return { status, stdout: stdout.toString(encoding), stderr: stderr.toString(encoding) };
}

export function remoteMachine({ call, facts: { host, platform, ownEnvironment } }: RemoteHost): Machine {
  /** A call that fails counts as one that found nothing. */
  const outputOf = (words: string[]): Promise<Buffer> =>
    call(words).then(
      ({ stdout }) => stdout,
      () => Buffer.alloc(0),
    );
  return {
    host,
    platform,
    ownEnvironment: () => ownEnvironment,
    list: (folder, options = {}) => list(call, folder, options),
    async stat(paths) {
      if (paths.length === 0) return [];
      return infosOf((await outputOf(["info", ...paths])).toString("latin1").split("\n"), paths.length);
    },
    async realPaths(paths) {
      if (paths.length === 0) return [];
      const found = fieldsOf(await outputOf(["real_paths", ...paths]), paths.length);
      return paths.map((_, at) => (found[at]?.startsWith("/") ? found[at] : undefined));
    },
    read: (file, { from = 0, maxBytes = MAX_READ_BYTES } = {}) =>
      read(call, file, Math.max(0, from), Math.min(maxBytes, MAX_READ_BYTES)).catch(() => undefined),
    run: (command, signal) => run(call, command, signal),
  };
}
