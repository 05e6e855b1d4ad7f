// The local machine is the oracle for the one behind the side channel.
import { randomBytes, randomUUID } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { localMachine } from "../../src/machine/local.ts";
import { remoteMachine } from "../../src/machine/remote.ts";
import { RemoteLink } from "../../src/remote/link.ts";
import { survivors } from "../support/processes.ts";
import { scratch } from "../support/scratch.ts";
import { eventually } from "../support/terminal.ts";
import { sessionIn } from "./stand-in.ts";

const ODD_NAMES = [
  "a b",
  "it's",
  "$(touch ran)",
  "`touch ran`",
  "new\nline",
  "-n",
  "*",
  "back\\slash",
  "資料",
  ".dot",
  "..two",
];
const never = new AbortController().signal;

describe.each(["sh", "bash --posix"])("with %s as the host's sh", (sh) => {
  async function connect() {
    const host = scratch();
    const session = await sessionIn(host, sh);
    const facts = { host: "box", platform: session.facts.platform, ownEnvironment: {} };
    return {
      host,
      session,
      remote: remoteMachine({ call: session.channel.job, facts }),
      local: localMachine(),
    };
  }

  test("lists, stats, resolves and reads as the local machine does, whatever the names", async () => {
    const { host, remote, local } = await connect();
    const files = ODD_NAMES.map((name) => host.write(`odd/${name}`, name));
    const folders = ODD_NAMES.map((name) => join(host.home, "odd", `${name} folder`));
    for (const folder of folders) mkdirSync(folder);
    const odd = join(host.home, "odd");
    files.push(host.write("odd/tool", "#!/bin/sh\n", 0o755), host.write("odd/empty"));
    symlinkSync(folders[0], join(odd, "link"));
    symlinkSync("nowhere", join(odd, "broken"));
    host.run("mkfifo", [join(odd, "pipe")]);
    if (process.platform === "linux") writeFileSync(Buffer.from(`${odd}/caf\xe9`, "latin1"), "");
    const paths = [
      ...files,
      ...folders,
      ...["link", "link/..", "broken", "pipe", "gone"].map((name) => `${odd}/${name}`),
    ];

    const withoutStamp = (info) => info && { ...info, stamp: undefined };
    const survey = async (machine) => ({
      names: (await machine.list(odd)).names,
      programs: (await machine.list(odd, { programs: true })).names,
      empty: (await machine.list(folders[4])).names,
      gone: await machine.list(join(odd, "gone")).catch(() => "refused"),
      infos: (await machine.stat(paths)).map(withoutStamp),
      real: await machine.realPaths(paths),
      texts: await Promise.all(paths.map(async (path) => (await machine.read(path))?.bytes.toString())),
      parts: await Promise.all(
        [{ from: 3 }, { maxBytes: 4 }, { from: 99 }].map(async (options) => {
          const { start, bytes } = await machine.read(files[2], options);
          return [start, bytes.toString()];
        }),
      ),
    });
    const seen = await survey(remote);
    expect(seen).toEqual(await survey(local));
    expect(seen.programs).toEqual(["tool"]);
    expect(seen.names).toContain("new\nline folder/");
  });

  test("an unchanged folder is not sent again", async () => {
    const { remote } = await connect();
    const previous = await remote.list("/usr");
    expect(await remote.list("/usr", { previous })).toBe(previous);
  });

  test("a long reply waits while the terminal is busy, and is dropped when it is no longer wanted", async () => {
    const { host, remote, session } = await connect();
    const { channel } = session;
    const contents = randomBytes(60_000);
    const file = host.write("long", contents);
    for (let count = 0; count < 500; count++) host.write(`big/${randomUUID()}`);
    const jobs = join(session.temporary, readdirSync(session.temporary)[0], "jobs");
    const replies = () => readdirSync(jobs).filter((name) => name.endsWith(".reply"));

    channel.pacer.noteTerminalActivity(performance.now() + 1e6);
    const write = vi.spyOn(channel, "write");
    const controller = new AbortController();
    const listing = remote.list(join(host.home, "big"), { signal: controller.signal }).catch(() => "dropped");
    const reading = remote.read(file);
    await eventually(() => [...channel.pending.values()].filter(({ reply }) => reply).length === 2);
    expect((await remote.stat([file]))[0].size).toBe(contents.length);
    expect(write.mock.calls.join()).not.toContain("'more'");

    controller.abort();
    expect(await listing).toBe("dropped");
    await eventually(() => replies().length === 1);
    channel.noteTerminalActivity();
    await remote.stat([file]);
    expect((await reading).bytes).toEqual(contents);
    await eventually(() => replies().length === 0);
  });

  test("a shell's state comes back whole, though only its changed start is sent", async () => {
    const { session } = await connect();
    const folder = join(session.temporary, readdirSync(session.temporary)[0]);
    const link = new RemoteLink(session.channel);
    const step = vi.spyOn(session.channel, "step");
    const long = "x".repeat(5000);
    const sent = [];
    for (const [start, end] of [
      ["a", long],
      ["longer", long],
      ["", `${long}y`],
      ["b", ""],
      ["b", ""],
    ]) {
      writeFileSync(join(folder, "1.1"), ["\x01env", "START", start, "END", end, "\x01end", ""].join("\0"));
      const { state } = await link.readState({ pid: 1, stateFile: "1.1" }, "bash");
      expect(state.env).toMatchObject({ START: start, END: end });
      sent.push(step.mock.settledResults.at(-1).value.stdout.length > 1000);
    }
    expect(sent).toEqual([true, false, true, false, false]);
    expect(existsSync(join(folder, "1.1"))).toBe(false);
  });

  test("runs a program with just the given words, folder and environment", async () => {
    const { host, remote } = await connect();
    const env = { PATH: host.env.PATH, id: "it's\n$HOME", folder: "x" };
    const run = (argv, cwd = host.home) => remote.run({ argv, cwd, env }, never);
    expect((await run(["printf", "%s|", ...ODD_NAMES])).stdout).toBe(`${ODD_NAMES.join("|")}|`);
    expect(await run(["/bin/sh", "-c", 'echo "$PWD $id ${TMPDIR-none}"; echo bad >&2; exit 3'])).toEqual({
      stdout: `${host.home} ${env.id} none\n`,
      stderr: "bad\n",
      status: 3,
    });
    expect((await remote.run({ argv: ["ls", "-A"], env }, never)).stdout).toBe("");
    await expect(run(["no-such-program"])).rejects.toThrow("cannot start");
    expect((await run(["yes"])).stdout.length).toBe(8 << 20);
    expect(existsSync(join(host.home, "ran"))).toBe(false);
  });

  test("a slow program delays nothing, and ends when it is cancelled or the channel closes", async () => {
    const { host, remote, session } = await connect();
    const start = async (name, signal) => {
      const argv = ["/bin/sh", "-c", `echo $$ >${name}; exec sleep 300`];
      const outcome = remote.run({ argv, cwd: host.home, env: host.env }, signal).catch(() => "rejected");
      const file = join(host.home, name);
      return { outcome, pid: await eventually(() => existsSync(file) && Number(readFileSync(file, "utf8"))) };
    };
    const controller = new AbortController();
    const [first, second] = [await start("first", controller.signal), await start("second", never)];
    expect((await remote.list(host.home)).names).toEqual(["first", "second"]);
    controller.abort();
    expect(await first.outcome).toBe("rejected");
    await eventually(() => survivors([first.pid]).length === 0);
    expect(survivors([second.pid])).toEqual([second.pid]);
    session.channel.close();
    expect(await second.outcome).toBe("rejected");
    await eventually(
      () => survivors([second.pid]).length === 0 && readdirSync(session.temporary).length === 0,
    );
  });
});
