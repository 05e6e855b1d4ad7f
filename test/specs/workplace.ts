// A project with a repository, manifests, and stubs that print what the real programs do.
import { Tab, tab } from "../suggest/support.ts";
import { MemoryMachine } from "../support/memory-machine.ts";

/** A shell in /work on a machine that has only these files. */
export function on(files) {
  const machine = new MemoryMachine({ "/work/": "", ...files });
  const shell = tab({ cwd: "/work", env: { HOME: "/home/me", PATH: "/bin", TEAM: "ops" } }, undefined, {
    machine,
  });
  return Object.assign(shell, { machine });
}

const json = (...rows) => rows.map((row) => JSON.stringify(row)).join("\n");

const FILES = {
  "README.md": "",
  "main.go": "",
  "go.mod": "module example.test/shop\n",
  "cmd/server/main.go": "",
  "src/app.py": "",
  "requirements.txt": "",
  "backup.tar.gz": "",
  "deploy.yaml": "",
  Dockerfile: "FROM node AS builder\nFROM nginx AS runtime\n",
  Makefile: "build:\ntest: build\n",
  "package.json": `\ufeff${json({
    scripts: { prebuild: "rm -r dist", build: "tsc", dev: "vite" },
    dependencies: { react: "19" },
    devDependencies: { vite: "7" },
    workspaces: ["packages/*"],
  })}`,
  "packages/web/package.json": json({ name: "@shop/web", scripts: { serve: "serve" } }),
  "pyproject.toml":
    '[project]\ndependencies = ["rich>=13"]\noptional-dependencies = { cli = ["click"] }\n[dependency-groups]\nlint = ["ruff"]\n',
  ".venv/lib/python3.12/site-packages/httpx-0.27.0.dist-info/METADATA": "",
  "Cargo.toml": '[package]\nname = "shop"\n[dependencies]\nserde = "1"\n[dev-dependencies]\ninsta = "1"\n',
  "compose.yaml": "services:\n  api: { image: shop }\n  db: { image: postgres, profiles: [data] }\n",
  "compose.ci.yaml": "services:\n  runner: {}\n",
  "../.ssh/config": "Host bastion\n",
  "../.ssh/id_ed25519": "",
};

// Branches are listed newest first, so these commits get a date that cannot tie with the first one's.
const REPOSITORY = `export GIT_COMMITTER_DATE=2020-01-01T00:00:00Z
  g() { git -c user.name=t -c user.email=t@t.invalid "$@"; }
  g add . && g commit -qm Files && g tag v1 && g remote add origin https://host.invalid/x
  g update-ref refs/remotes/origin/main HEAD; g update-ref refs/remotes/origin/topic HEAD
  g worktree add -q -b hotfix ../hotfix && g -C ../hotfix commit -q --allow-empty -m 'Mend it'
  echo x >README.md; g stash -q; echo x >src/app.py; echo x >main.go; g add main.go; touch new.txt`;

const print = (text) => `printf '%s\\n' '${text}'`;
const RUNNING = "web\tnginx\tUp 2 hours";
const UNITS = [
  { unit: "dev-sda.device", active: "active" },
  { unit: "boot.mount", active: "active" },
  { unit: "cups.service", active: "inactive" },
  { unit: "nginx.service", active: "active" },
];

const STUBS = {
  docker: `case "$*" in
    *--context=far*) ${print("distant\tnginx\tUp 1 hour")} ;;
    "ps -a"*) ${print(`${RUNNING}\njob\talpine\tExited (0)`)} ;;
    ps*) ${print(RUNNING)} ;;
    "image ls"*) ${print("postgres\t15\t15\t1GB\npostgres\t16\t16\t1GB\n<none>\t<none>\t9f\t1GB")} ;;
    "network l"*) echo backend ;;
    "volume l"*) echo pgdata ;;
    "context l"*--quiet) echo far ;; esac`,
  podman: `case "$*" in *json*) ;; ps*) ${print(RUNNING)} ;; esac`,
  kubectl: `case "$*" in
    api-resources*) printf 'pods\\nservices\\ndeployments.apps\\n' ;;
    "config get-contexts"*) echo staging ;;
    "get namespaces"*) echo namespace/prod ;;
    "get pods "*--context=staging*) echo pod/api-staging ;;
    "get pod "*jsonpath*) echo app sidecar ;;
    "get po"*) echo pod/api-7d ;;
    "get deploy"*) echo deployment.apps/api ;;
    "get statefulsets"*) echo statefulset.apps/db ;;
    "get svc"* | "get service"*) echo service/front ;; esac`,
  gh: `case "$*" in
    *--repo=me/other*) ${print(json([{ number: 99, title: "Far", headRefName: "far" }]))} ;;
    pr*) ${print(json([{ number: 12, title: "Fix cart", headRefName: "fix", state: "OPEN" }]))} ;;
    issue*) ${print(json([{ number: 7, title: "Cart is empty" }]))} ;;
    run*) ${print(json([{ databaseId: 501, displayTitle: "Fix cart" }]))} ;;
    workflow*) ${print(json([{ path: ".github/workflows/ci.yml", name: "CI" }]))} ;; esac`,
  aws: 'echo "$AWS_PROFILE"',
  brew: `case "$*" in formulae) printf 'jq\\nwget\\n' ;; casks) echo firefox ;; list*) echo fish ;; outdated*) echo node ;;
    "services list") printf 'Name Status\\nredis none\\n' ;; esac`,
  pip: print(json([{ name: "requests", version: "2.32.0" }])),
  systemctl: `case $1 in
    list-units) ${print(json(UNITS))} ;;
    list-unit-files) ${print(
      json([
        { unit_file: "cups.service", state: "disabled" },
        { unit_file: "nginx.service", state: "enabled" },
      ]),
    )} ;; esac`,
  "apt-cache": "printf 'python3-zope\\npython3\\n'",
  apt: "printf 'Listing...\\ncurl/stable,now 7.88 amd64 [installed]\\n'",
  ps: `case $* in *vsz*) printf '   41 node\\n    0 kworker/0:1\\n 9000 /usr/sbin/nginx\\n' ;;
    *) ${print("41 41 S 09:00 /usr/bin/node lighthouse.js\n42 42 T 02:00 sleep 100\n43 43 S 00:05 sleep 100\n44 44 S 00:01 mysql --password=Zq9x shop")} ;; esac`,
  ...Object.fromEntries(
    ["cargo", "rustup", "rustc", "go", "pnpm", "yarn", "npm", "uv"].map((name) => [name, "exit 1"]),
  ),
};

/** The caller closes it. */
export function workplace() {
  const shell = new Tab();
  const cwd = shell.home.gitRepository(["feature/cart"], "shop");
  for (const [file, text] of Object.entries(FILES)) shell.home.write(`shop/${file}`, text);
  shell.home.run("sh", ["-c", REPOSITORY], { cwd });
  for (const [name, script] of Object.entries(STUBS)) shell.home.stub(name, script);
  shell.prompt({
    cwd,
    jobs: [
      ["1", "42"],
      ["2", "40"],
      ["3", "43"],
    ],
  });
  return shell;
}
