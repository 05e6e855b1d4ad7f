import { dirname, resolve } from "node:path";
import { sortNames } from "../../src/machine/folder.ts";
import type { Command, Machine, Output } from "../../src/machine/machine.ts";

type Program = (command: Command) => string | Partial<Output> | Promise<string | Partial<Output>>;
/** A file's text, a program, or a link. A path that ends in a slash is a folder, as is every parent. */
type Entry = string | Buffer | Program | { link: string };

/** A machine that is only a table of absolute paths. It notes what ran, and counts round trips. */
export class MemoryMachine implements Machine {
  host = "memory";
  platform = "linux";
  ran: Command[] = [];
  /** Calls that are made in one turn of the event loop count as one. */
  trips = 0;
  private entries = new Map<string, { entry: Entry | undefined; version: number }>();
  private version = 0;
  private travelling: Promise<void> | undefined;

  /** `own` says where ghostline's own config and state are. */
  constructor(
    table: Record<string, Entry> = {},
    private own = { HOME: "/nonexistent" },
  ) {
    for (const [path, entry] of Object.entries(table)) this.set(path, entry);
  }

  set(path: string, entry: Entry) {
    const version = ++this.version;
    this.entries.set(resolve(path), { entry: path.endsWith("/") ? undefined : entry, version });
    for (let folder = resolve(path); folder !== "/"; ) {
      folder = dirname(folder);
      this.entries.set(folder, { entry: undefined, version });
    }
  }

  ownEnvironment() {
    return this.own;
  }

  async list(folder, { previous, programs } = {}) {
    await this.trip();
    const { kind, stamp } = this.info(folder) ?? {};
    if (kind !== "folder") throw Object.assign(new Error(`no folder ${folder}`), { code: "ENOENT" });
    if (previous?.stamp === stamp) return previous;
    const real = this.real(folder);
    const names = [...this.entries.keys()]
      .filter((path) => path !== "/" && dirname(path) === real && (!programs || this.info(path)?.executable))
      .map((path) => path.slice(path.lastIndexOf("/") + 1) + (this.info(path)?.kind === "folder" ? "/" : ""));
    return { names: sortNames(names), stamp };
  }

  async stat(paths) {
    await this.trip();
    return paths.map((path) => this.info(path));
  }

  async realPaths(paths) {
    await this.trip();
    return paths.map((path) => this.real(path));
  }

  async read(file, { from = 0, maxBytes = Infinity } = {}) {
    await this.trip();
    const info = this.info(file);
    if (info?.kind !== "file") return undefined;
    const start = Math.min(info.size, Math.max(0, from, info.size - maxBytes));
    return { info, start, bytes: this.bytes(file).subarray(start) };
  }

  async run(command, signal) {
    await this.trip();
    signal.throwIfAborted();
    const [name] = command.argv;
    const folders = name.includes("/") ? ["."] : (command.env.PATH ?? "").split(":");
    const program = folders
      .map((folder) => this.entries.get(this.real(resolve(command.cwd ?? "/", folder, name)))?.entry)
      .find((entry) => typeof entry === "function");
    if (!program) throw Object.assign(new Error(`spawn ${name} ENOENT`), { code: "ENOENT" });
    this.ran.push(command);
    const output = await program(command);
    return {
      stdout: "",
      stderr: "",
      status: 0,
      ...(typeof output === "string" ? { stdout: output } : output),
    };
  }

  private trip() {
    this.travelling ??= new Promise((arrive) =>
      setImmediate(() => {
        this.trips++;
        this.travelling = undefined;
        arrive();
      }),
    );
    return this.travelling;
  }

  private real(path) {
    let real = "/";
    for (const name of path.split("/").filter(Boolean)) {
      real = resolve(real, name);
      const link = this.entries.get(real)?.entry?.link;
      if (typeof link === "string") real = this.real(resolve(dirname(real), link));
      if (!this.entries.has(real)) return undefined;
    }
    return real;
  }

  private bytes(path) {
    const { entry } = this.entries.get(this.real(path));
    return Buffer.from(typeof entry === "function" ? "#!/bin/sh\n" : (entry ?? ""));
  }

  private info(path) {
    const real = this.real(path);
    if (!this.entries.has(real)) return undefined;
    const { entry, version } = this.entries.get(real);
    return {
      kind: entry === undefined ? "folder" : "file",
      size: this.bytes(real).length,
      identity: real,
      stamp: String(version),
      executable: typeof entry === "function",
    };
  }
}
