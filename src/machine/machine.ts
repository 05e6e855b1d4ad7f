// The machine where the shell runs: this one, or a host or container that may be 100 ms away.
//
// Each call is one round trip, and calls that are made together travel together. So ask for everything at
// once (`Promise.all`, or one `stat` of many paths), and never await calls one by one in a loop.
// Paths are absolute. Bytes of a name that are not UTF-8 appear as lone surrogates.
import type { ChildProcess, IOType } from "node:child_process";
import type { Environment } from "../base/paths.ts";

/** What a path leads to, with links followed. */
export interface Info {
  kind: "file" | "folder" | "other";
  size: number;
  /** The same for as long as the path names the same file, even one that is written to. */
  identity: string;
  /** Changes when the file does, or when a folder gains or loses an entry. */
  stamp: string;
  /** A file that the person may run. */
  executable: boolean;
}

export interface Listing {
  /** Sorted, dotfiles last. A folder's name ends in a slash. */
  names: string[];
  /** Undefined when the folder changed so lately that a further change might go unnoticed. */
  stamp: string | undefined;
}

export interface ListOptions {
  /** Comes back as it is when the folder has not changed. */
  previous?: Listing;
  /** Only the files that the person may run. */
  programs?: boolean;
  /** Fires when the listing is no longer wanted, so that the rest of it need not cross a slow link. */
  signal?: AbortSignal;
}

export interface ReadOptions {
  /** The offset of the first byte wanted. */
  from?: number;
  /** When more than this lies after `from`, only the file's last `maxBytes` come back. */
  maxBytes?: number;
}

export interface Contents {
  info: Info;
  /** The offset of `bytes` in the file. */
  start: number;
  bytes: Buffer;
}

export interface Command {
  argv: readonly string[];
  /** Absent: a new, empty folder that lies in no project. */
  cwd?: string;
  /** The whole environment. Its PATH finds the program. */
  env: Record<string, string>;
  /** `latin1` keeps every byte of the output, for `Buffer.from(stdout, "latin1")`. */
  encoding?: "utf8" | "latin1";
}

export interface Output {
  stdout: string;
  stderr: string;
  status: number;
}

export interface Machine {
  /** Empty for this machine. Trust is kept for each host. */
  readonly host: string;
  /** As `process.platform` names it. */
  readonly platform: string;
  /**
   * The environment that says where ghostline's own config, state and cache are. That is the shell's only on
   * this machine: another host must not choose local paths.
   */
  ownEnvironment(shellEnv: Environment): Environment;
  /** Rejects when the folder cannot be read. */
  list(folder: string, options?: ListOptions): Promise<Listing>;
  /** Undefined for each path that leads nowhere, or nowhere within reach. */
  stat(paths: readonly string[]): Promise<(Info | undefined)[]>;
  /** Each path with its links and `..` resolved, or undefined as for `stat`. */
  realPaths(paths: readonly string[]): Promise<(string | undefined)[]>;
  /** Undefined for anything but a readable, regular file: opening a FIFO would block. */
  read(file: string, options?: ReadOptions): Promise<Contents | undefined>;
  /** Part of a file of any size, or undefined as for `read`. Only this machine can: it is for searching programs. */
  readRange?(file: string, from: number, length: number): Promise<Buffer | undefined>;
  /**
   * Runs a program with no shell, input or terminal, and ends all that it started. It applies no policy:
   * suggestions go through `Executor`. Rejects only when the program cannot start or the signal fires.
   */
  run(command: Command, signal: AbortSignal): Promise<Output>;
  /**
   * Starts a program that stays, in a process group of its own that ends with it. Only this machine can.
   * It is for the shell that answers completion requests.
   */
  start?(command: Command & { cwd: string }, stdio: (IOType | number)[]): ChildProcess;
}

/** Larger than any Makefile, manifest or known_hosts in real use, and about 150,000 lines of history. */
export const MAX_READ_BYTES = 8 << 20;
