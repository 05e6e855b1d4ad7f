// Where ghostline can add nothing, the person gets the plain command.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { expectCompletion, readIfPresent } from "../support/installed.ts";
import { GHOSTLINE, scratch } from "../support/scratch.ts";
import { openTerminal, PROMPT, run } from "../support/shells.ts";
import { eventually } from "../support/terminal.ts";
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
  home.run("mkfifo", ["fifo"]);
  const lines = `ssh; ssh box ls -l; ssh -t box top; ssh -- box -v; ssh box -N; ssh -fNL 1:a:2 box; ssh -T box; ssh -V
    ssh -G box; ssh -O check box; ssh -W a:1 box; ssh -s box sftp; ssh -Z box; ssh box -p; ssh task; ssh quiet
    ssh -o SessionType=none box; ssh -F /dev/fd/63 box; ssh me@router; ssh db
    docker exec -it --env-file /dev/fd/63 web bash; docker exec -it --env-file=fifo web bash; ssh -Ffifo box
    kubectl --kubeconfig /proc/self/fd/11 exec -it api -- bash
    docker ps; docker exec -i web bash; docker exec -it web sh; docker exec -it web bash -c ls; docker exec -dit web bash
    docker run -it alpine bash; docker exec -it legacy bash; docker exec --help
    kubectl get pods; kubectl exec api -- bash; kubectl exec -it api -- bash -l; kubectl exec -it -f pod.yaml -- bash`;
  for (const line of lines.split(/[;\n]/)) await expectUntouched(home, line.trim().split(" "));
  await expectUntouched(home, ["ssh", "box"], { GHOSTLINE_DISABLE: "1" });
  await expectUntouched(home, ["ssh", "box"], { TERM: "dumb" });
  await expectUntouched(home, "kubectl exec -it api -- bash".split(" "), { KUBECONFIG: "/etc/config:fifo" });
});

test("with no terminal, or with a Node that does not run, it is plain ssh too", async () => {
  const home = homeWithRecorders();
  expect(home.ghostline(["ssh", "box"])).toMatchObject({ status: 7, stdout: "", stderr: "" });
  expect(readIfPresent(home, "calls")).toBe("ssh\nbox\n");
  rmSync(join(home.home, "calls"));
  home.stub("node", "echo broken >&2; exit 1");
  await expectUntouched(home, ["ssh", "box"]);
});

const forced = (script: string) => (host) =>
  host.write("forced", `#!/bin/sh\necho >>~/ran\n${script}`, 0o755);
const FORCED = { server: "ForceCommand ~/forced" };
const PLAIN_SHELL = `PS1='${PROMPT}' exec sh -i`;
const NOTICE = /^ghostline: no popups on box: /gm;

function doctorOnHosts(home) {
  // With no shell on PATH, the doctor starts none.
  const env = { HOME: home.home, PATH: home.bin, _GHOSTLINE_NODE: process.execPath };
  const { checks } = JSON.parse(home.ghostline(["doctor", "--json"], { env }).stdout);
  return checks.find(({ id }) => id === "remote")?.message;
}

/** `triedAt`: at how many logins in a row ghostline tries. `runs`: how often the first login writes to ~/ran. */
const UNFIT = [
  {
    name: "another shell",
    reason: "its shell is /.*/sh,",
    options: { shell: "sh" },
    prepare: (host) => host.write(".profile", `PS1='${PROMPT}'`),
  },
  {
    name: "too old a shell",
    reason: "its bash is 3.2,",
    prepare: (host) =>
      host.write(".bashrc", `PS1='${PROMPT}'; export SHELL=~/bash`) &&
      host.write("bash", '#!/bin/sh\n[ "$1" = --version ] || exec bash "$@"\necho version 3.2.57', 0o755),
  },
  {
    name: "nowhere to write",
    reason: "no temporary folder",
    triedAt: Infinity,
    prepare: (host) => host.stub("mktemp", "exit 1"),
  },
  { name: "room for one session", reason: "second session", options: { server: "MaxSessions 1" } },
  {
    name: "an ~/.ssh/rc",
    reason: "would run twice",
    runs: 1,
    prepare: (host) => host.write(".ssh/rc", "echo >>~/ran"),
  },
  {
    name: "a forced shell",
    reason: "did not run sh",
    triedAt: 2,
    runs: 1,
    options: FORCED,
    prepare: forced(PLAIN_SHELL),
  },
  {
    name: "a forced command that runs ours",
    reason: "forced command",
    runs: 1,
    options: FORCED,
    prepare: forced('exec bash -c "${SSH_ORIGINAL_COMMAND:-bash -l}"'),
  },
  {
    name: "a router's command line",
    reason: "router",
    runs: 2,
    options: FORCED,
    prepare: forced(`[ -z "$SSH_ORIGINAL_COMMAND" ] && ${PLAIN_SHELL}; echo 'unknown command: exec'`),
  },
  {
    name: "an unguarded exec in .bashrc",
    reason: "always runs exec",
    triedAt: 2,
    prepare: (host) => host.write(".bashrc", PLAIN_SHELL),
  },
];

test.each(UNFIT)(
  "a host with $name gets a plain login, and the person is told why once",
  async ({ reason, options, prepare, triedAt = 1, runs = 0 }) => {
    const { home, host } = await homeAndHost("bash", options);
    prepare?.(host);
    for (const login of triedAt === 2 ? [1, 2, 3] : [1, 2]) {
      const tab = await logIn(home);
      await run(tab, 'echo "token=${_GHOSTLINE_TOKEN-none}"');
      expect(tab.rows).toContain("token=none");
      await logOut(tab, 5);
      expect(host.logins()).toBe(login);
      expect(tab.screenshot()).toContain(login <= triedAt ? "Shared connection" : "Connection to");
      expect(tab.screenshot().match(NOTICE)?.length).toBe(login === 1 ? 1 : undefined);
      if (login === 1) expect(readIfPresent(host, "ran")).toHaveLength(runs);
    }
    await expectNothingLeft(home, host);
    expect(doctorOnHosts(home)).toMatch(new RegExp(`@127.0.0.1:${host.port} ha. no popups.*: .*${reason}`));
  },
);

test.each([
  [
    "a forced command",
    FORCED,
    forced(`printf 'Ticket? '; read -r t; echo "$t" >>~/answers; ${PLAIN_SHELL}`),
    "42\n",
  ],
  [
    "a start-up file",
    {},
    (host) =>
      host.write(
        ".bashrc",
        `PS1='${PROMPT}'; [ -n "$t" ] || { read -rp 'Ticket? ' t; export t; echo "$t" >>~/answers; }`,
      ),
    "42\n",
  ],
])("the question of %s is asked once, in sight", async (_, options, prepare, answers) => {
  const { home, host } = await homeAndHost("bash", options);
  prepare(host);
  const tab = openTerminal(home, [GHOSTLINE, "ssh", "box"]);
  await tab.waitForLine("Ticket? ");
  tab.type("42\r");
  await tab.waitForLine(PROMPT);
  await logOut(tab);
  await expectNothingLeft(home, host);
  expect(readIfPresent(host, "answers")).toBe(answers);
});

/** The side channel has no terminal, so this holds up only that. */
const STALL = "[ -t 0 ] || [ ! -e ~/stall ] || { echo >~/stalled; cat >/dev/null; exit; }";

test("a stall or a dropped link at login costs no later login its popups", async () => {
  const { home, host } = await homeAndHost("bash", {
    rc: `${STALL}\n[ ! -e ~/hang ] || { rm ~/hang; echo hanging; read -r; }`,
  });
  host.write("stall");
  const stalled = await logIn(home);
  await logOut(stalled);
  expect(stalled.screenshot()).toContain("did not answer in time");
  rmSync(join(host.home, "stall"));

  host.write("hang");
  const dropped = openTerminal(home, [GHOSTLINE, "ssh", "box"]);
  await dropped.waitForRow("hanging");
  host.drop();
  await dropped.waitForLine(PROMPT);
  await logOut(dropped);

  const tab = await logIn(home);
  await expectCompletion(tab);
  await logOut(tab);
  await expectNothingLeft(home, host);
  expect(doctorOnHosts(home)).toBeUndefined();
});

test.each([
  [
    "Ctrl-C",
    async (tab) => {
      tab.key("ctrl+c");
      await tab.waitForLine(PROMPT);
      await logOut(tab);
    },
  ],
  ["closing the window", (tab) => tab.pty.close()],
  ["SIGTERM", (tab) => process.kill(tab.pty.pid, "SIGTERM")],
])("%s during set-up leaves nothing", async (_, interrupt) => {
  const { home, host } = await homeAndHost("bash", { rc: STALL });
  host.write("stall");
  const tab = openTerminal(home, [GHOSTLINE, "ssh", "box"]);
  await eventually(() => readIfPresent(host, "stalled"));
  await interrupt(tab);
  await tab.waitForExit();
  await expectNothingLeft(home, host);
});

test("a master of the person's own that is full for now does not make its host unfit", async () => {
  const { home, host } = await homeAndHost("bash", { server: "MaxSessions 3" });
  const own = ["-o", "ControlMaster=auto", "-o", "ControlPersist=1", "-S", join(home.root, "own"), "box"];
  const first = await logIn(home, own);
  const second = await logIn(home, own);
  expect(second.screenshot()).toContain("refused a second session");
  for (const tab of [second, first]) await logOut(tab);
  const third = await logIn(home);
  await expectCompletion(third);
  await logOut(third);
  await expectNothingLeft(home, host);
});

test("an unfit host gets its login when nothing can be stored", async () => {
  const { home, host } = await homeAndHost("bash", { shell: "sh" });
  host.write(".profile", `PS1='${PROMPT}'`);
  const tab = await logIn(home, ["box"], { env: { XDG_STATE_HOME: home.write("file") } });
  await logOut(tab, 5);
  expect(tab.screenshot()).not.toContain("ENOTDIR");
});

test("a host that the last release found unfit is still left alone", async () => {
  const home = homeWithRecorders();
  const failures = [
    { host: "me@box", reason: "it refused a second session", seconds: Math.floor(Date.now() / 1000) },
  ];
  home.write(".local/state/ghostline/remote-failures.json", JSON.stringify({ version: 1, failures }));
  await expectUntouched(home, ["ssh", "me@box"]);
  expect(doctorOnHosts(home)).toBe("me@box has no popups: it refused a second session");
});
