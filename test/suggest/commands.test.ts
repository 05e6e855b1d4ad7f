// Everyday commands, against real files or a stub that prints what the real program does.
import { describe, expect, test } from "vitest";
import { tab } from "./support.ts";

describe("git", () => {
  function repository() {
    const shell = tab();
    const cwd = shell.home.gitRepository(["feature/cart"], "shop");
    for (const file of ["a.txt", "src/b c.txt", "staged"]) shell.home.write(`shop/${file}`);
    const script = `git add . && git -c user.name=t -c user.email=t@t.invalid commit -qm Files && git tag v1
      echo x >'src/b c.txt'; echo x >staged; git add staged; touch new; git config alias.co checkout
      git config alias.sh '!touch ran'; git remote add origin https://me:token@host.invalid/x
      git update-ref refs/remotes/origin/topic HEAD`;
    shell.home.run("sh", ["-c", script], { cwd });
    shell.prompt({ cwd });
    return shell;
  }

  test("branches, tags and remotes", async () => {
    const shell = repository();
    expect(await shell.names("git switch ", "branch")).toEqual(["feature/cart", "topic"]);
    expect((await shell.names("git checkout ", "branch")).at(-1)).toBe("main");
    expect(await shell.names("git checkout -- ", "branch")).toEqual([]);
    expect(await shell.accept("git checkout cart")).toBe("git checkout feature/cart ");
    expect(await shell.accept("git log v1..fe")).toBe("git log v1..feature/cart ");
    expect(await shell.top("git push origin ")).toBe("main");
    expect(await shell.top("git branch --set-upstream-to ")).toBe("origin/topic");
    expect(await shell.names("git branch --set-upstream-to ")).toContain("feature/cart");
    expect(await shell.top("git tag -d v")).toBe("v1");
    expect((await shell.ask("git push ")).items[0]).toMatchObject({
      label: "origin",
      description: "https://host.invalid/x",
    });
  });

  test("changed files, from any folder", async () => {
    const shell = repository();
    expect((await shell.names("git add ")).slice(0, 2)).toEqual(["src/b c.txt", "new"]);
    expect(await shell.top("git restore --staged ")).toBe("staged");
    shell.prompt({ cwd: `${shell.state.cwd}/src` });
    expect((await shell.names("git add ")).slice(0, 2)).toEqual(["b c.txt", "../new"]);
  });

  test("its aliases, and -C", async () => {
    const shell = repository();
    expect(await shell.top("git co fe")).toBe("feature/cart");
    await shell.ask("git sh ");
    expect(await shell.names("cat ra")).toEqual([]);
    shell.prompt({ cwd: shell.home.home });
    expect(await shell.top("git -C ~/shop switch fe")).toBe("feature/cart");
  });
});

const FILES = {
  Makefile: `CC := gcc\nURL = http://x\ninclude mk/*.mk\n# Build it\nall: x\n\t@echo a: b\ntest lint: all ## Check it
%.o: %.c\n$(OUT): x\n.PHONY: all\nX := $(shell touch ran)\ndefine T\ninner:\nendef\n`,
  "mk/docs.mk": "docs::\r\n",
  "sub/Makefile": "nested:\n",
  "package.json": '\ufeff{"scripts":{"build":"tsc","test:unit":"vitest"}}',
  ".ssh/config": 'Include conf.d/*\nHost web1 web2 *.corp !no\n  HostName 10.0.0.1\nhost="db"\n',
  ".ssh/conf.d/more": "Include ~/.ssh/config\nHost included\n",
  ".ssh/known_hosts": "known,[ported]:2222 ssh-ed25519 A\n|1|hashed= ssh-rsa A\n@revoked gone ssh-rsa A\n",
  "Cargo.toml": '[package]\nname = "shop"',
  "src/bin/server.rs": "",
  "app.py": "",
  "archive.tgz": "",
  "data.json": "",
};

const STUBS = {
  docker: `case "$*" in
    ps*) printf 'web\\tnginx\\tUp\\n' ;;
    "image ls"*) printf 'nginx\\tlatest\\t2b\\t1MB\\n' ;; esac`,
  kubectl: `case "$*" in
    api-resources*) printf 'pods\\ndeployments.apps\\n' ;;
    "get namespaces"*) echo namespace/prod ;;
    "get pods"*=prod) echo pod/api-prod ;;
    "get pods"*) echo pod/api-dev ;;
    "get pod "*) echo app sidecar ;; esac`,
  gh: `[ "$1" = pr ] && echo '[{"number":12,"title":"Fix cart","headRefName":"fix","state":"OPEN"}]'`,
  brew: 'case $1 in formulae) printf "jq\\nwget\\n" ;; list) echo fish ;; esac',
  pip: `echo '[{"name":"requests","version":"2.32.0"}]'`,
  cargo: "exit 1",
  rustup: "exit 1",
  systemctl: `echo '[{"unit":"nginx.service","unit_file":"nginx.service","state":"enabled","active":"active","description":"Web"}]'`,
  ps: "printf '   41 41 S 01:00 node\\n   42 42 S 00:09 /usr/bin/vim\\n   43 43 R 00:00 ps xww -o pid=\\n'",
};

function project() {
  const shell = tab();
  for (const [file, text] of Object.entries(FILES)) shell.home.write(file, text);
  for (const [name, script] of Object.entries(STUBS)) shell.home.stub(name, script);
  return shell;
}

test.each([
  ["make ", "argument", ["all", "docs", "test", "lint"]],
  ["make -C sub ", "argument", ["nested"]],
  ["make -f mk/docs.mk -j 4 ", "argument", ["docs"]],
  ["npm run ", "argument", ["build", "test:unit"]],
  ["ssh ", "host", ["web1", "web2", "db", "included", "known", "ported"]],
  ["cd ", "file", []],
  ["kill ", "argument", ["42", "41"]],
])("%s lists exactly its %s rows", async (line, kind, names) => {
  expect(await project().names(line, kind)).toEqual(names);
});

test.each([
  ["cd su", "sub/"],
  ["make -f Ma", "Makefile "],
  ["pip uninstall re", "requests "],
  ["python3 -m pip show re", "requests "],
  ["python ap", "app.py "],
  ["cargo run --bin se", "server "],
  ["cargo build -p sh", "shop "],
  ["docker exec -it we", "web "],
  ["docker run -e A=1 -e B=2 ngi", "nginx:latest "],
  ["kubectl get po", "pods "],
  ["kubectl get pods -n pr", "prod "],
  ["kubectl get pods -n prod ap", "api-prod "],
  ["kubectl logs ap", "api-dev "],
  ["kubectl exec api-dev -c si", "sidecar "],
  ["gh pr checkout 1", "12 "],
  ["ssh inc", "included "],
  ["scp inc", "included:"],
  ["tar -xzf ar", "archive.tgz "],
  ["tar xzvf ar", "archive.tgz "],
  ["tar -xf archive.tgz -C su", "sub/"],
  ["grep -rn x app.py da", "data.json "],
  ["curl -o da", "data.json "],
  ["jq . da", "data.json "],
  ["brew install wg", "wget "],
  ["brew uninstall fi", "fish "],
  ["kill -9 vim", "42 "],
  ["kill -s TE", "TERM "],
  ["systemctl restart ngi", "nginx.service "],
  ["chown roo", "root "],
  ["no-such-command da", "data.json "],
])("%s", async (line, word) => {
  expect(await project().accept(line)).toBe(line.replace(/\S*$/, word));
});

test("a host follows a user", async () => {
  expect(await project().accept("ssh me@inc")).toBe("ssh me@included ");
});

test("the first word is a program, builtin, function or alias", async () => {
  const shell = tab({ builtins: ["zzb"], functions: ["zzf"], aliases: [["zza", "git status"]] });
  shell.home.stub("zzp", "");
  shell.home.write("../bin/zz-data");
  const { items } = await shell.ask("zz");
  expect(items.map(({ label, kind, description }) => [label, kind, description])).toEqual([
    ["zza", "alias", "git status"],
    ["zzf", "function", ""],
    ["zzb", "builtin", ""],
    ["zzp", "command", ""],
  ]);
  shell.home.stub("zznew", "");
  shell.prompt();
  expect(await shell.top("sudo zzn")).toBe("zznew");
});

test("a variable's value shows only when it is known to be harmless", async () => {
  const shell = tab({ variables: ["unexported"] });
  const secrets = {
    API_TOKEN: "hunter2",
    DATABASE_URL: "pg://u:hunter2@h",
    X1: "hunter2",
    KEY_FILE: "/hunter2",
  };
  shell.prompt({ env: { ...shell.home.env, ...secrets } });
  for (const line of ["echo $", "env -u ", "unset ", "export ", "printenv "]) {
    const { items } = await shell.ask(line);
    expect(items.map(({ label }) => label)).toEqual(
      expect.arrayContaining([...Object.keys(secrets), "unexported"]),
    );
    expect(JSON.stringify(items)).not.toContain("hunter2");
  }
  expect((await shell.ask("echo $HOM")).items[0].description).toBe(shell.home.home);
});

test("Ghost Complete's built-in sources", async () => {
  const shell = project();
  shell.home.gitRepository(["topic"]);
  shell.home.run("sh", ["-c", "git tag v1; git remote add up x; git add app.py"]);
  shell.home.write(
    "Cargo.toml",
    '[workspace]\nmembers = [\n "crates/*", # all\n]\nexclude = ["crates/old"]\n',
  );
  for (const name of ["core", "old"])
    shell.home.write(`crates/${name}/Cargo.toml`, `[package]\nname = "my-${name}"\n`);
  const wanted = {
    git_branches: "topic",
    git_tags: "v1",
    git_remotes: "up",
    git_files: "app.py",
    makefile_targets: "lint",
    npm_scripts: "build",
    cargo_workspace_members: "my-core",
  };
  shell.spec("tool", {
    subcommands: Object.keys(wanted).map((type) => ({ name: type, args: { generators: [{ type }] } })),
  });
  for (const [type, name] of Object.entries(wanted))
    expect(await shell.names(`tool ${type} `)).toContain(name);
  expect(await shell.names("tool cargo_workspace_members ")).toEqual(["my-core"]);
});
