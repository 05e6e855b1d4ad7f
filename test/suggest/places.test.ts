// Lines where the rows depend on what the word is for: a runner's program, a folder for `cd`, free text.
import { chmodSync, symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { tab } from "./support.ts";

function withFiles(...files) {
  const shell = tab();
  for (const file of files) shell.home.write(file);
  return shell;
}

describe("runners", () => {
  function project() {
    const shell = withFiles("web/src/main.py", "web/src/make.txt");
    const programs = [
      "node_modules/.bin/vite",
      "web/node_modules/.bin/vitest",
      "web/.venv/bin/pytest",
      "web/bin/rails",
    ];
    for (const program of programs) chmodSync(shell.home.write(program, "#!/bin/sh\n"), 0o755);
    for (const name of ["vi", "zzonpath"]) shell.home.stub(name, "");
    shell.prompt({ cwd: `${shell.home.home}/web/src` });
    return shell;
  }

  test.each([
    ["npx vi", "vite"],
    ["npx -y vites", "vitest"],
    ["pnpm --filter web exec vites", "vitest"],
    ["bunx vites", "vitest"],
    ["uv run py", "pytest"],
    ["uv run --with rich -q ", "pytest"],
    ["uv run mai", "main.py"],
    ["sudo poetry run pyte", "pytest"],
    ["bundle exec rai", "rails"],
    ["pixi run zzon", "zzonpath"],
    ["mise exec node@22 -- zzon", "zzonpath"],
  ])("%s leads with %s", async (line, name) => {
    expect(await project().top(line)).toBe(name);
  });

  test("a manifest's scripts and tasks are offered, with what they run", async () => {
    const shell = project();
    shell.home.write("web/pyproject.toml", '[project.scripts]\nserve = "shop:main"\n');
    shell.home.write(
      "web/pixi.toml",
      '[tasks]\nzzlint = "ruff ."\n[feature.a.tasks]\nzzdocs = { cmd = "mkdocs" }\n',
    );
    expect((await shell.ask("poetry run serv")).items[0]).toMatchObject({
      label: "serve",
      description: "shop:main",
    });
    expect(await shell.names("pixi run zz")).toEqual(["zzlint", "zzdocs", "zzonpath"]);
  });

  test("npx does not offer the system's programs, and uv run no other files", async () => {
    const shell = project();
    expect(await shell.names("npx vi")).not.toContain("vi");
    expect(await shell.names("uv run ma")).not.toContain("make.txt");
    expect((await shell.ask("uv run ma")).notice).toBeUndefined();
  });

  test.each([
    "uv run",
    "uv run --python 3.12 --",
    "uv run -m",
    "uv run python -m",
    "uvx --from x",
    "poetry run",
    "pixi run -e test",
    "time mise exec python@3 --",
    "conda run -n base",
    "direnv exec . uv run",
  ])("after %s pytest, the line is pytest's", async (runner) => {
    expect(await tab().top(`${runner} pytest --maxf`)).toBe("--maxfail");
  });

  test("a version after the program does not hide its spec, and the runner keeps its own options", async () => {
    expect(await tab().tab("npx prettier@3 --writ")).toBe("npx prettier@3 --write ");
    expect(await tab().top("uv run --with-e")).toBe("--with-editable");
  });
});

describe("folders", () => {
  test("cd goes back the way it came, and other commands through the link's target", async () => {
    const shell = withFiles("real/deep/x", "real/sibling-of-target/x", "sibling-of-link/x");
    symlinkSync("real/deep", `${shell.home.home}/link`);
    shell.prompt({ cwd: `${shell.home.home}/link` });
    expect(await shell.tab("cd ../sib")).toBe("cd ../sibling-of-link/");
    expect(await shell.tab("cd -P ../sib")).toBe("cd -P ../sibling-of-target/");
    expect(await shell.tab("ls ../sib")).toBe("ls ../sibling-of-target/");
  });

  test.each([
    ["cd", "z"],
    ["cd", "my_cd"],
    ["c", "z"],
    ["j", "__zoxide_z"],
  ])("alias %s=%s takes folders", async (name, body) => {
    const shell = withFiles("docs/img/x", "dog.txt");
    shell.prompt({ aliases: [[name, body]] });
    expect(await shell.tab(`${name} do`)).toBe(`${name} docs/`);
    expect(await shell.tab(`${name} docs/i`)).toBe(`${name} docs/img/`);
  });

  test("z takes folders too", async () => {
    const shell = withFiles("docs/img/x");
    expect([await shell.names("z do"), await shell.names("z docs/i")]).toEqual([["docs/"], ["img/"]]);
  });

  test("with autocd, a first word finds folders here and in CDPATH", async () => {
    const shell = withFiles("webapp/x", "code/lantern/src/x");
    shell.home.stub("which.debianutils", "");
    shell.prompt({ autocd: true, cdPath: `${shell.home.home}/code` });
    expect(await shell.names("weba")).toEqual(["webapp/"]);
    expect([await shell.tab("lanter"), await shell.tab("lantern/s")]).toEqual(["lantern/", "lantern/src/"]);
    shell.prompt({ autocd: false });
    expect(await shell.names("lanter")).toEqual([]);
  });

  test("named directories and unexported variables lead to their folders", async () => {
    const shell = withFiles("code/lantern/x");
    const code = `${shell.home.home}/code`;
    shell.prompt({ shell: "zsh", namedDirectories: [["proj", code]], pathVariables: [["notes", code]] });
    expect([await shell.tab("cd ~proj/l"), await shell.tab("cd $notes/l")]).toEqual([
      "cd ~proj/lantern/",
      "cd $notes/lantern/",
    ]);
  });

  test.each(["export P=/bin:", "export A=1 P+=", "declare -x P=", "env P=/bin:", "sudo P=", "P=/bin:"])(
    "%s keeps the assignment",
    async (start) => {
      expect(await withFiles("docs/x").tab(`${start}~/do`)).toBe(`${start}~/docs/`);
    },
  );
});

test("sudo is not offered a builtin, which time is", async () => {
  const shell = tab({ builtins: ["zzcd"] });
  expect([await shell.names("sudo zzc"), await shell.names("time zzc")]).toEqual([[], ["zzcd"]]);
});

test("a function hides the spec of its name, unless it wraps that program", async () => {
  const shell = withFiles("docs/x");
  shell.prompt({ functions: ["cl", "git", "nvm"] });
  expect(await shell.tab("cl do")).toBe("cl docs/");
  expect([await shell.top("git stas"), await shell.top("nvm unin")]).toEqual(["stash", "uninstall"]);
  shell.spec("cl", { subcommands: [{ name: "done" }] });
  expect(await shell.tab("cl do")).toBe("cl done ");
});

describe("with man pages", () => {
  function withPages(pages) {
    const shell = tab();
    for (const [file, text] of Object.entries(pages)) shell.home.write(`man/${file}`, text);
    shell.prompt(
      { env: { ...shell.home.env, MANPATH: `${shell.home.home}/man` } },
      { providers: { man: true } },
    );
    return shell;
  }

  test.each([
    ["man prin", ["printenv", "printf", "printw"]],
    ["man 3 prin", ["printf", "printw"]],
    ["man 3ncurses prin", ["printw"]],
    ["man -s 3 prin", ["printf", "printw"]],
    ["man -a 1 prin", ["printenv"]],
    ["man 5 prin", []],
  ])("%s offers %j", async (line, names) => {
    const shell = withPages({ "man1/printenv.1.gz": "", "man3/printf.3": "", "man3/printw.3ncurses.gz": "" });
    expect(await shell.names(line)).toEqual(names);
  });

  test("an option that only the page knows takes its value, and not the command's", async () => {
    const page =
      '.TH CAT 1\n.SH OPTIONS\n.TP\n.BI \\-\\-since= date\nFrom then on.\n.TP\n.BI \\-Q " file"\nLog there.\n';
    const shell = withPages({ "man1/cat.1": page });
    expect(await shell.ask("cat --since ")).toMatchObject({ items: [], argument: { name: "date" } });
    expect(await shell.names("cat -Q ")).toEqual(["man/"]);
  });

  test("a value that only the corpus asks for does not hide the options", async () => {
    const page =
      '.TH TOP 1\n.SH OPTIONS\n.TP\n.B \\-b\nBatch mode.\n.TP\n.BI \\-n " number"\nStop after so many.\n';
    expect(await withPages({ "man1/top.1": page }).names("top -b -")).toEqual(
      expect.arrayContaining(["-n", "-c"]),
    );
    expect(await withPages({}).names("git commit -m -")).toEqual([]);
  });
});

test("a name in decomposed Unicode is found either way, and keeps its bytes", async () => {
  const [composed, decomposed] = ["résumé.pdf", "résumé.pdf".normalize("NFD")];
  const shell = withFiles(`mac/${decomposed}`, `linux/${composed}`);
  for (const typed of ["ré", "re\u0301", "RÉ", "re"]) {
    expect(await shell.tab(`cat mac/${typed}`)).toBe(`cat mac/${decomposed} `);
    expect(await shell.tab(`cat linux/${typed}`)).toBe(`cat linux/${composed} `);
  }
});

describe("an earlier option", () => {
  test.each([
    ["du -a -", "-h"],
    ["du -a -d", "-d"],
    ["rsync --exclude a --", "--exclude"],
    ["rsync --exclude=a --excl", "--exclude"],
    ["git commit -m a --mess", "--message"],
  ])("in %s does not hide %s", async (line, name) => {
    expect(await tab().names(line)).toContain(name);
  });

  test.each(["git commit -am x --a", "git commit -a --a", "git commit -qam x --a"])(
    "in %s hides --all",
    async (line) => {
      const names = await tab().names(line);
      expect(names).toContain("--amend");
      expect(names).not.toContain("--all");
    },
  );
});

test.each([
  "git log --grep ",
  "git log --grep ma",
  "git log --grep=",
  "git checkout -b ",
  "git checkout -b ma",
  "git commit -m ma",
])("%s is free text, and gets no list", async (line) => {
  const shell = withFiles("main.c");
  shell.home.stub("git", "echo main");
  shell.prompt({}, { providers: { shell: true } });
  expect(await shell.ask(line)).toMatchObject({ items: [], argument: { name: expect.any(String) } });
});
