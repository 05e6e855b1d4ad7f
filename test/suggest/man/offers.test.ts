import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, scratch } from "../../support/scratch.ts";
import { tab } from "../support.ts";

const page = (...heads) => `.SH OPTIONS\n${heads.map((head) => `.TP\n${head}\nFrom the page.\n`).join("")}`;

function setUp(pages = {}, providers = {}) {
  const home = scratch();
  home.env.MANPATH = join(home.home, "man");
  const orchard = readFileSync(join(ROOT, "test/samples/man/orchard.1"));
  for (const [name, text] of Object.entries({ orchard, ...pages })) home.write(`man/man1/${name}.1`, text);
  const opened = tab({}, home);
  opened.prompt({}, { providers: { man: true, ...providers } });
  return opened;
}

test("a command with no spec is completed from its page, and never run", async () => {
  const opened = setUp();
  opened.home.stub("orchard", "touch ~/ran");
  expect(await opened.names("orchard ", "subcommand")).toEqual(["gather", "pick", "plant"]);
  expect(await opened.names("orchard -q plant --")).toEqual(["--deep", "--owner", "--soil"]);
  expect(await opened.names("sudo orchard --soil=")).toEqual(["clay", "sand"]);
  expect(await opened.names("orchard -q")).toContain("-qn");
  expect((await opened.ask("orchard --owner zz")).argument).toMatchObject({ name: "NAME" });
  expect(await opened.names("cat ra")).not.toContain("ran");
});

test("a subcommand's own page wins", async () => {
  const opened = setUp({ "orchard-prune": page("--hard") });
  expect(await opened.names("orchard prune tree --")).toEqual(["--hard"]);
});

test("a page adds the options that a built-in spec lacks", async () => {
  const opened = setUp({ ls: page("--group-directories-first"), tar: page("--zesty") });
  expect(await opened.accept("ls --group-d")).toBe("ls --group-directories-first ");
  expect(await opened.top("tar -x --zes")).toBe("--zesty");
  opened.prompt({}, { providers: { man: false } });
  expect(await opened.names("tar -x --zes")).not.toContain("--zesty");
});

test("the spec's rules hold for the names that it knows, and for their aliases", async () => {
  const opened = setUp({ tool: page("-a", "-b, --bee", "-c") });
  opened.spec("tool", {
    options: [
      { name: "-a", description: "From the spec", exclusiveOn: ["-b"] },
      { name: "-b", isDangerous: true },
    ],
    subcommands: [{ name: "other" }],
  });
  expect(
    (await opened.ask("tool -")).items.map(({ label, description }) => `${label} ${description}`),
  ).toEqual(["-a From the spec", "-b ", "--bee From the page", "-c From the page"]);
  expect(await opened.names("tool -a -")).toEqual(["-c"]);
  expect(await opened.names("tool other -")).toEqual([]);
});

test("an alias of a dangerous option is dangerous", async () => {
  const opened = setUp({ tool: page("-f, --force") });
  opened.spec("tool", { options: [{ name: "-f", isDangerous: true }] });
  expect((await opened.ask("tool --for")).items).toMatchObject([{ names: ["--force"], dangerous: true }]);
});

test("a spec's options that the installed page does not list go last", async () => {
  const opened = setUp({ tool: page("-b", "-c", "-d") });
  opened.spec("tool", { options: [{ name: "-a" }, { name: "-b" }, { name: "-c" }] });
  expect(await opened.names("tool -")).toEqual(["-b", "-c", "-d", "-a"]);
});

test("the page describes the names that the shell gives bare", async () => {
  const opened = setUp({}, { shell: true });
  opened.home.write(
    ".local/share/bash-completion/completions/orchard",
    "complete -W '--owner= --only-here' orchard",
  );
  const { items } = await opened.ask("orchard --o");
  expect(items.slice(0, 2).map(({ label, description }) => [label, description])).toEqual([
    ["--owner", "Whose it is"],
    ["--only-here", ""],
  ]);
  expect(items.filter(({ label }) => label.startsWith("--owner"))).toHaveLength(1);
});

test("a flag that the installed page does not list joins no chain", async () => {
  const opened = setUp({ tool: page("-b", "-c") });
  opened.spec("tool", { options: [{ name: "-a" }, { name: "-b" }, { name: "-c" }] });
  expect(await opened.names("tool -b")).toEqual(["-b", "-bc"]);
});

test("a destructive option is dangerous though only a page knows it", async () => {
  const opened = setUp({ wipe: page("--force"), rm: page("--no-preserve-root", "-r, --recursive") });
  for (const line of ["wipe --forc", "rm --no-pres", "rm --recur"])
    expect((await opened.ask(line)).items[0]).toMatchObject({ dangerous: true, insertOnly: true });
});

test("a page's `filename|uri` takes files", async () => {
  const opened = setUp({ certs: page("\\fB-in\\fR \\fIfilename\\fR|\\fIuri\\fR") });
  opened.home.write("filed.pem");
  expect(await opened.names("certs -in file")).toEqual(["filed.pem"]);
});
