// What is particular to macOS, simulated on any system.
import { expect, onTestFinished, test, vi } from "vitest";
import { manRoots } from "../../src/specs/man/locate.ts";
import { walkProject } from "../../src/suggest/project/tree.ts";
import { MemoryMachine } from "../support/memory-machine.ts";
import { tab } from "./support.ts";

const mac = (table) => Object.assign(new MemoryMachine(table), { platform: "darwin" });

test.each([
  ["/", []],
  ["/Users", []],
  ["/Users/bob", []],
  ["/Volumes", []],
  ["/Users/ann", []],
  ["/Users/ann/Library", []],
  ["/Users/ann/Library/Containers", []],
  ["/Users/ann/Library/CloudStorage", []],
  ["/Users/ann/Pictures", []],
  ["/Users/ann/Library/CloudStorage/Drive", ["", "notes/"]],
  ["/Users/ann/Documents", ["", "taxes/"]],
])("from %s, the search for files reads the folders %j", async (cwd, folders) => {
  const paths = [
    ...["Documents/taxes", "Documents/Old.photoslibrary", "Pictures/Photo Booth Library"],
    ...[
      "Library/Containers/com.app",
      "Library/CloudStorage/Drive/notes",
      "../bob/Desktop",
      "../../Volumes/Disk",
    ],
  ];
  const machine = mac(Object.fromEntries(paths.map((path) => [`/Users/ann/${path}/file`, ""])));
  const [here, signal] = [await machine.list(cwd), new AbortController().signal];
  const tree = await walkProject({
    machine,
    cwd,
    env: { HOME: "/Users/ann" },
    here,
    signal,
    onProgress() {},
  });
  expect([...(tree?.folders.keys() ?? [])]).toEqual(folders);
});

test.each([
  [{}, "/Applications/Xcode.app/Contents/Developer"],
  [{}, "/var/db/xcode_select_link"],
  [{ DEVELOPER_DIR: "/opt/Beta.app/Contents/Developer" }, "/opt/Beta.app/Contents/Developer"],
])("with %j, the man pages in %s are found", async (env, developer) => {
  const roots = ["usr/share/man", "Toolchains/XcodeDefault.xctoolchain/usr/share/man"].map(
    (path) => `${developer}/${path}`,
  );
  const machine = mac(Object.fromEntries(roots.map((root) => [`${root}/man1/tool.1`, ""])));
  expect(await manRoots(machine, env, [])).toEqual(roots);
});

test.each([
  [2, "/Library/Developer/CommandLineTools\n"],
  [0, "\n"],
])("when xcode-select exits with %d, programs get the DEVELOPER_DIR %j", async (status, value) => {
  vi.resetModules();
  vi.doMock("node:child_process", async (original) => ({
    ...(await original()),
    spawnSync: () => ({ status }),
  }));
  const platform = vi.spyOn(process, "platform", "get").mockReturnValue("darwin");
  onTestFinished(() => {
    platform.mockRestore();
    vi.doUnmock("node:child_process");
  });
  const { runProcess } = await import("../../src/machine/process.ts");
  const command = { argv: ["/bin/sh", "-c", "echo $DEVELOPER_DIR"], cwd: "/", env: {} };
  expect((await runProcess(command, new AbortController().signal, () => () => {})).stdout).toBe(value);
});

test.each([
  ["head", "cn", "head -", ["-c", "-n"]],
  ["head", "cn", "head --", []],
  ["ps", "Aeo", "ps --", []],
  ["pkill", "fux", "pkill --", []],
])(
  "with BSD's page for %s, which lists -%s, `%s` offers none of GNU's options",
  async (name, letters, line, expected) => {
    const items = [...letters].map((letter) => `.It Fl ${letter}\nDoes it.\n`).join("");
    const page = `.Dd May 1, 2020\n.Dt X 1\n.Sh DESCRIPTION\n.Bl -tag\n${items}.El\n`;
    const machine = mac({ [`/usr/share/man/man1/${name}.1`]: page, [`/usr/bin/${name}`]: () => "" });
    const shell = tab({ cwd: "/", env: { HOME: "/Users/ann", PATH: "/usr/bin" } }, undefined, { machine });
    shell.prompt({}, { providers: { man: true } });
    const { items: rows } = await shell.ask(line);
    expect(rows.flatMap(({ names }) => names).sort()).toEqual(expected);
  },
);
