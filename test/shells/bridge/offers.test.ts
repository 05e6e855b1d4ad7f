import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { writeTrusted } from "../../../src/machine/trust.ts";
import { tab } from "../../suggest/support.ts";
import { scratch } from "../../support/scratch.ts";
import { SHELLS, writeRc } from "../../support/shells.ts";
import { installOrchard, SETUPS } from "./definitions.ts";

function setUp(shell) {
  const home = scratch();
  // `orchard-fruit` is in no table.
  writeTrusted(home.env, [home.home]);
  const opened = tab(installOrchard(home, shell), home);
  opened.prompt({}, { providers: { shell: true }, generator_timeout_ms: 60_000 });
  return opened;
}

describe.each(SHELLS)("%s", (shell) => {
  test("the shell's names join the spec's, after them and once each", async () => {
    const opened = setUp(shell);
    opened.spec("orchard", {
      subcommands: [{ name: "pick", args: { name: "fruit" } }],
      options: [{ name: "--mine" }, { name: "--soil", args: { name: "soil" } }],
    });
    expect(await opened.names("orchard pick ")).toEqual(["apple", "pear"]);
    // bash's script knows only `--verbose`, so Tab takes that, and Tab's row is always on top.
    const options = shell === "bash" ? ["--verbose", "--mine", "--soil"] : ["--mine", "--soil", "--verbose"];
    expect(await opened.names("orchard --")).toEqual(options);
    expect(await opened.names("orchard p")).toEqual(["pick", "plant"]);
    expect(await opened.names("orchard --verb")).toEqual(["--verbose"]);
  });

  test("a name from the shell goes in as one word, after a wrapper too", async () => {
    const opened = setUp(shell);
    opened.home.stub("orchard-fruit", "echo 'red;apple'");
    expect(await opened.accept("sudo orchard pick re")).toMatch(
      /^sudo orchard pick (red\\;apple|'red;apple') $/,
    );
  });

  test.each(SETUPS)("complete --shell finds what is %s, and leaves history alone", (_, install) => {
    const home = scratch();
    writeRc(home, shell, `echo noise; ${install(home, shell)}`);
    const histories = [".bash_history", ".zsh_history", ".local/share/fish/fish_history"].map((file) =>
      home.write(file),
    );
    expect(home.ghostline(["complete", "--shell", shell, "--", "orchard pla"]).stdout).toBe(
      "plant  Plant a tree\n",
    );
    expect(histories.map((file) => readFileSync(file, "utf8"))).toEqual(["", "", ""]);
  });
});

test("tar's bundled letters are not an unknown option", async () => {
  const opened = setUp("bash");
  opened.home.write(".local/share/bash-completion/completions/tar", "complete -W '-czQ --quaint' tar");
  expect(await opened.names("tar --quai")).toContain("--quaint");
  expect(await opened.names("tar -cz")).not.toContain("-czQ");
});

test("files that the shell picks out lead the others, and its placeholders are dropped", async () => {
  const opened = setUp("bash");
  opened.home.write(
    ".local/share/bash-completion/completions/press",
    "complete -o filenames -W '\\<FILE\\> in/b.cider' press",
  );
  for (const name of ["a.txt", "b.cider", "c.txt"]) opened.home.write(`in/${name}`);
  expect(await opened.names("press in/")).toEqual(["b.cider", "a.txt", "c.txt"]);
  expect(await opened.names("press ")).not.toContain("<FILE>");
});
