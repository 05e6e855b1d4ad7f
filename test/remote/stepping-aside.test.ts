// Where ghostline can add nothing, the person gets the plain command.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readIfPresent } from "../support/installed.ts";
import { GHOSTLINE, scratch } from "../support/scratch.ts";
import { openTerminal, PROMPT, run } from "../support/shells.ts";
import { expectNothingLeft, homeAndHost, logIn, logOut } from "./support.ts";

/** Stand-ins that note their arguments. Only `ssh -G` is the real one, and it connects to nothing. */
function homeWithRecorders() {
  const home = scratch();
  const config = home.write(
    ".ssh/config",
    "Host task\nRemoteCommand top\nHost quiet\nRequestTTY no\nHost db\nHostName db.prod.invalid\n",
  );
  const ssh = home.run("sh", ["-c", "command -v ssh"], { env: process.env }).stdout.trim();
  const record = 'printf "%s\\n" "${0##*/}" "$@" >>~/calls; exit 7';
  home.stub("ssh", `[ "$1 $#" = "-G 2" ] || [ "$1" != -G ] || exec ${ssh} -F ${config} "$@"\n${record}`);
  for (const name of ["docker", "kubectl"]) home.stub(name, record);
  home.write(
    ".config/ghostline/config.toml",
    '[remote]\nskip_hosts = ["Router", "*.prod.invalid", "legacy"]\n',
  );
  return home;
}

async function expectUntouched(home, command: string[], env = {}) {
  const tab = openTerminal(home, [GHOSTLINE, ...command], { env });
  expect((await tab.waitForExit()).code, command.join(" ")).toBe(7);
  expect(readIfPresent(home, "calls")).toBe(`${command.join("\n")}\n`);
  expect(tab.bytes.toString()).toBe("");
  rmSync(join(home.home, "calls"));
}

test("anything but a login to a shell runs untouched", async () => {
  const home = homeWithRecorders();
  const lines = `ssh; ssh box ls -l; ssh -t box top; ssh -- box -v; ssh box -N; ssh -fNL 1:a:2 box; ssh -T box; ssh -V
    ssh -G box; ssh -O check box; ssh -W a:1 box; ssh -s box sftp; ssh -Z box; ssh box -p; ssh task; ssh quiet
    ssh -o SessionType=none box; ssh -F /dev/fd/63 box; ssh me@router; ssh db
    docker ps; docker exec -i web bash; docker exec -it web sh; docker exec -it web bash -c ls; docker exec -dit web bash
    docker run -it alpine bash; docker exec -it legacy bash; docker exec --help
    kubectl get pods; kubectl exec api -- bash; kubectl exec -it api -- bash -l; kubectl exec -it -f pod.yaml -- bash`;
  for (const line of lines.split(/[;\n]/)) await expectUntouched(home, line.trim().split(" "));
  await expectUntouched(home, ["ssh", "box"], { GHOSTLINE_DISABLE: "1" });
  await expectUntouched(home, ["ssh", "box"], { TERM: "dumb" });
});

test("with no terminal, or with a Node that does not run, it is plain ssh too", async () => {
  const home = homeWithRecorders();
  expect(home.ghostline(["ssh", "box"])).toMatchObject({ status: 7, stdout: "", stderr: "" });
  expect(readIfPresent(home, "calls")).toBe("ssh\nbox\n");
  rmSync(join(home.home, "calls"));
  home.stub("node", "echo broken >&2; exit 1");
  await expectUntouched(home, ["ssh", "box"]);
});

const PLAIN_LOGIN = `PS1='${PROMPT}' exec sh -i`;

test.each([
  [
    "another shell",
    "its shell is /.*/sh,",
    { shell: "sh" },
    (host) => host.write(".profile", `PS1='${PROMPT}'`),
  ],
  [
    "too old a shell",
    "its bash is 3.2.57",
    {},
    (host) =>
      host.write(".bashrc", `PS1='${PROMPT}'; export SHELL=~/bash`) &&
      host.write("bash", "#!/bin/sh\necho version 3.2.57", 0o755),
  ],
  ["nowhere to write", "no temporary folder", {}, (host) => host.stub("mktemp", "exit 1")],
  ["a forced command", "did not run sh", { server: `ForceCommand test -t 0 && ${PLAIN_LOGIN}` }, () => {}],
  ["room for one session", "second session", { server: "MaxSessions 1" }, () => {}],
])(
  "a host with %s gets a plain login, is remembered, and the doctor says why",
  async (_, reason, options, prepare) => {
    const { home, host } = await homeAndHost("bash", options);
    prepare(host);
    for (const logins of [1, 2]) {
      const tab = await logIn(home);
      await run(tab, 'echo "token=${_GHOSTLINE_TOKEN-none}"');
      expect(tab.rows).toContain("token=none");
      await logOut(tab, 5);
      expect(host.logins()).toBe(logins);
      expect(tab.screenshot()).toContain(logins === 1 ? "Shared connection" : "Connection to");
    }
    await expectNothingLeft(home, host);
    // With no shell on PATH, the doctor starts none.
    const env = { HOME: home.home, PATH: home.bin, _GHOSTLINE_NODE: process.execPath };
    const { checks } = JSON.parse(home.ghostline(["doctor", "--json"], { env }).stdout);
    expect(checks.find(({ id }) => id === "remote").message).toMatch(
      new RegExp(`@127.0.0.1:${host.port} has no popups: .*${reason}`),
    );
  },
);
