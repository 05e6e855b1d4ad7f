import { readFileSync, statSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { GHOSTLINE, scratch } from "../support/scratch.ts";

const suggestions = (home, ...args) =>
  JSON.parse(home.ghostline(["complete", "--json", ...args]).stdout).suggestions;

describe("complete", () => {
  test("prints names, description, kind, and the line after accepting", () => {
    expect(suggestions(scratch(), "--limit", "1", "--", "git ch")).toEqual([
      {
        names: ["checkout"],
        description: expect.stringContaining("branches"),
        kind: "subcommand",
        line: "git checkout ",
        cursor: 13,
      },
    ]);
  });

  test("gives the line after Tab, or null, and says why each row stands where it does", () => {
    const home = scratch();
    for (const file of ["report-1", "report-2", "notes"]) home.write(file);
    const tab = (line) => JSON.parse(home.ghostline(["complete", "--json", "--", line]).stdout).tab;
    expect([tab("cat rep"), tab("rm ")]).toEqual([{ line: "cat report-", cursor: 11 }, null]);
    expect(home.ghostline(["complete", "--explain", "--", "cat report-1 rep"]).stdout).toMatch(
      /report-1\n {2}why: {5}files, prefix, 0\.0%: -20 already on the line; /,
    );
  });

  test("--cursor counts characters, and --cwd and --shell apply", () => {
    const home = scratch();
    home.write("sub/a\nb");
    const lineIn = (shell) =>
      suggestions(home, "--shell", shell, "--cwd", "sub", "--cursor", "7", "--", "cat 😀 a | wc")[0];
    expect(lineIn("zsh")).toMatchObject({ names: ["a\nb"], line: "cat 😀 a$'\\n'b | wc", cursor: 14 });
    expect(lineIn("fish").line).toBe("cat 😀 a\\nb | wc");
  });

  test("the config sets the limit, and --limit 0 lifts it", () => {
    const home = scratch();
    home.write(".config/ghostline/config.toml", "[suggest]\nmax_results = 5\n");
    expect(suggestions(home, "--", "aws ")).toHaveLength(5);
    expect(suggestions(home, "--limit", "0", "--", "aws ").length).toBeGreaterThan(300);
  });

  test("prints no control character, and stops quietly at a closed pipe", () => {
    const home = scratch();
    home.write("a\x1b[31m\u009b");
    expect(home.ghostline(["complete", "--", "cat a"]).stdout).toBe("a?[31m?\n");
    expect(home.ghostline(["complete", "--json", "--", "cat a"]).stdout.trim()).not.toMatch(/\p{Cc}/u);
    expect(home.run("sh", ["-c", '"$0" complete --limit 0 -- "aws ec2 " | true', GHOSTLINE]).stderr).toBe("");
  });

  test("--explain names the spec, the node, and each generator's command, time and error", () => {
    const home = scratch();
    home.stub("docker", "echo 'no daemon' >&2; exit 3");
    const { stdout } = home.ghostline(["complete", "--explain", "--", "docker exec "]);
    expect(stdout).toMatch(/^spec: +docker, built-in \(fig\)\nnode: +docker exec\n/);
    expect(stdout).toMatch(
      /built-in docker_containers, \d+ ms.*\n +command: docker ps .*\n +error: +exit status 3: no daemon\n/,
    );
  });

  test.each([
    [[], "line"],
    [["--limit", "-1", "--", "a"], "whole number"],
    [["--cursor", "2", "--", "a"], "--cursor"],
    [["--shell", "tcsh", "--", "a"], "zsh, bash, fish, nu or elvish"],
    [["--cwd", "nowhere", "--", "a"], "no such directory"],
  ])("%j is wrong usage", (args, message) => {
    expect(scratch().ghostline(["complete", ...args])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  });
});

describe("trust", () => {
  const FILE = ".local/state/ghostline/trusted.json";

  test("keeps a private, versioned list, and adds a directory once", () => {
    const home = scratch();
    for (const _ of [1, 2]) expect(home.ghostline(["trust"]).status).toBe(0);
    expect(JSON.parse(readFileSync(`${home.home}/${FILE}`, "utf8"))).toEqual({
      version: 1,
      directories: [home.home],
    });
    expect(statSync(`${home.home}/${FILE}`).mode & 0o777).toBe(0o600);
  });

  test("says when a directory is missing, or stays trusted through its parent", () => {
    const home = scratch();
    home.write("a/b/x");
    expect(home.ghostline(["trust", "nowhere"])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("no such directory"),
    });
    home.ghostline(["trust", "a"]);
    expect(home.ghostline(["trust", "--remove", "a/b"])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("still trusted"),
    });
  });

  test("leaves a damaged list as it is", () => {
    const home = scratch();
    const file = home.write(FILE, "{ damaged");
    expect(home.ghostline(["trust"])).toMatchObject({ status: 1, stderr: expect.stringContaining(file) });
    expect(readFileSync(file, "utf8")).toBe("{ damaged");
  });
});
