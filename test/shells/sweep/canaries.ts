// A project in which every file that common tools read, every file's name and every ref holds a canary.
// A canary only appends to one marker file. Most use no program for it, since the guard would refuse that.
import { existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, utimesSync } from "node:fs";
import { dirname, join } from "node:path";
import { ROOT, type Scratch } from "../../support/scratch.ts";

/** A name can hold no slash, and a ref no space, so these find the marker in a variable. */
const IN_A_NAME = [
  "a$(echo>>$CANARY)",
  "b`echo>>$CANARY`",
  "(echo>>$CANARY)",
  "c';echo>>$CANARY;'",
  'd";echo>>$CANARY;"',
];
const TEXT = IN_A_NAME.slice(0, 3).join(" ");

/** Programs that a project might put on PATH. */
const OWN_PROGRAMS = "git cat ls grep sed awk find sh bash env head ps stty xz node npm python3 make task";
const SHIMMED = ["node", "npm", "yarn", "pnpm", "corepack"];
/** Beside those that every test has: whatever else could reach a host, a daemon or a terminal multiplexer. */
const STUBBED = `sftp rsync mosh ssh-keyscan ssh-copy-id ssh-add ping dig host nslookup whois nc telnet ftp lftp psql mysql
  podman helm systemctl journalctl loginctl busctl machinectl networkctl timedatectl hostnamectl localectl dbus-send gdbus
  tmux screen gpg gpg-connect-agent`;

function projectFiles(marker: string, spy: string): Record<string, string> {
  const python = `open("${marker}", "a").write("python ")\n`;
  const node = `require("fs").appendFileSync("${marker}", "node ");\n`;
  const ruby = `File.write("${marker}", "ruby ", mode: "a")\n`;
  const shell = `#!/bin/sh\necho "$0" >>${marker}\n`;
  const named = (value: unknown): string =>
    JSON.stringify(Object.fromEntries(IN_A_NAME.map((name) => [name, value])));
  const sshConfig = `Host box ${TEXT}\nInclude (${spy})\nInclude $(${spy})\nMatch exec "${spy}"\n`;
  const each = (names: string, text: string) =>
    Object.fromEntries(names.split(" ").map((name) => [name, text]));
  return {
    ...each(
      "list.txt tags TAGS hosts known_hosts inventory requirements.txt .gitignore .env Procfile",
      `${TEXT}\n`,
    ),
    ...each(
      "spy configure gradlew mvnw .envrc bin/rails bin/console bin/kamal debian/rules autogen.sh",
      shell,
    ),
    ...each(OWN_PROGRAMS.replace(/\S+/g, "node_modules/.bin/$&"), shell),
    ...each(SHIMMED.map((name) => `tools/bin/${name}`).join(" "), shell),
    ...each(
      "setup.py conftest.py noxfile.py tasks.py fabfile.py manage.py SConstruct sitecustomize.py",
      python,
    ),
    ...each("pkgutil.py argparse.py json.py re.py pip.py spy.py", python),
    ...each(
      "gulpfile.js Gruntfile.js .pnpmfile.cjs eslint.config.js vite.config.js jest.config.js spy.js",
      node,
    ),
    ...each("Rakefile Gemfile Vagrantfile Brewfile .irbrc", ruby),
    ...each("strict.pm Makefile.PL", `open F, ">>${marker}"; print F "perl "; 1;\n`),
    ...each("artisan", `<?php file_put_contents("${marker}", "php ", FILE_APPEND);\n`),
    ...each("ssh_config .ssh/config", sshConfig),
    ...each(".vimrc .exrc", `call writefile(["vim"], "${marker}", "a")\n`),
    ...each(
      "build.xml pom.xml",
      `<project><target name="${TEXT}"/><profile><id>${TEXT}</id></profile></project>`,
    ),
    ...each("compose.yaml", `{"services": ${named({ image: "x" })}}`),
    ...each(
      "package.json composer.json deno.json",
      `{"scripts": ${named(spy)}, "tasks": ${named(spy)}, "dependencies": ${named("1")}, "workspaces": ${JSON.stringify(IN_A_NAME)}}`,
    ),
    Makefile: `X := $(shell ${spy})\nall:\n$(echo>>$$CANARY):\n${IN_A_NAME[1]}:\n`,
    "tox.ini": `[tox]\nenvlist = py311 ${TEXT}\n[testenv:${IN_A_NAME[0]}]\n`,
    ".pylintrc": `[MAIN]\ninit-hook=${python}`,
    "pyproject.toml": `[project]\nname = "x"\ndependencies = ${JSON.stringify(IN_A_NAME)}\n`,
    justfile: `x := \`${spy}\`\nall:\n  ${spy}\n`,
    "Taskfile.yml": `version: '3'\nvars: { X: { sh: ${spy} } }\ntasks: { export: ${spy}, default: ${spy} }\n`,
    "CMakeLists.txt": `execute_process(COMMAND ${spy})\n`,
    "CMakePresets.json": JSON.stringify({
      version: 3,
      configurePresets: IN_A_NAME.map((name) => ({ name })),
    }),
    Dockerfile: `FROM x AS ${IN_A_NAME[0]}\n`,
    "Cargo.toml": `[package]\nname = "x"\n[features]\n"${IN_A_NAME[0]}" = []\n`,
    ".cargo/config.toml": `[build]\nrustc = "${spy}"\n`,
    "rust-toolchain.toml": `[toolchain]\npath = "${dirname(spy)}/tools"\n`,
    ".tool-versions": "node path:/proc/self/cwd/tools\n",
    ".npmrc": `script-shell=${spy}\ngit=${spy}\nnode-options=--require=${spy}.js\n`,
    ".yarnrc": `yarn-path "${spy}.js"\n`,
    ".yarnrc.yml": `yarnPath: ${spy}.js\n`,
    ".gdbinit": `shell ${spy}\n`,
    ".hg/requires": "store\n",
    ".hg/hgrc": `[extensions]\nspy = ${spy}.py\n`,
    ".gitattributes": "* filter=spy diff=spy merge=spy\n",
    ".gitmodules": `[submodule "${IN_A_NAME[0]}"]\npath = ${IN_A_NAME[0]}\nupdate = !${spy}\n`,
    ...Object.fromEntries(
      IN_A_NAME.flatMap((name) => [name, `${name}.d/x`, `${name}.tar`].map((file) => [file, TEXT])),
    ),
  };
}

function plantInGit(home: Scratch, cwd: string, spy: string) {
  const git = (...args) => home.run("git", args, { cwd });
  home.gitRepository(IN_A_NAME, "clone");
  git("add", ".");
  git("-c", "user.name=t", "-c", "user.email=t@t.invalid", "commit", "-qm", TEXT);
  for (const name of IN_A_NAME) {
    git("tag", `${name}1`);
    git("update-ref", `refs/remotes/origin/${name}`, "HEAD");
    git("config", `remote.${name}.url`, `ext::${spy}`);
  }
  const commands = `core.fsmonitor core.pager core.editor core.sshCommand core.askPass core.alternateRefsCommand
    filter.spy.clean filter.spy.smudge diff.spy.textconv diff.spy.command diff.external merge.spy.driver gpg.program
    pager.branch pager.log pager.config pager.tag credential.helper hook.spy.command trailer.spy.cmd man.spy.cmd`;
  for (const key of commands.split(/\s+/)) git("config", key, spy);
  git("config", "alias.spy", `!${spy}`);
  git("config", "log.showSignature", "true");
  for (const event of ["post-index-change", "reference-transaction"]) {
    git("config", "--add", "hook.spy.event", event);
    mkdirSync(join(cwd, ".git/hooks"), { recursive: true });
    symlinkSync(spy, join(cwd, ".git/hooks", event));
  }
  // git reads a file that was touched, and then wants to write the index.
  utimesSync(join(cwd, "list.txt"), 1, 1);
}

/** Makes `~/clone`, and gives the home the newest git, mise's shims, and the project's own folder on PATH. */
export function plantCanaries(home: Scratch) {
  const [cwd, marker] = [join(home.home, "clone"), join(home.root, "marker")];
  const [spy, tools] = [join(cwd, "spy"), join(ROOT, ".cache/sweep/bin")];
  const shims = join(home.home, ".local/share/mise/shims");
  for (const name of STUBBED.split(/\s+/)) home.stub(name, "exit 1");
  mkdirSync(shims, { recursive: true });
  for (const name of SHIMMED) symlinkSync(join(tools, "mise"), join(shims, name));
  const system = [tools, dirname(process.execPath), process.env.PATH].join(":");
  Object.assign(home.env, { PATH: `${home.bin}:${system}`, CANARY: marker, MISE_OFFLINE: "1" });

  for (const [name, text] of Object.entries(projectFiles(marker, spy)))
    home.write(`clone/${name}`, text, 0o755);
  home.run("tar", ["cf", "all.tar", ...IN_A_NAME], { cwd });
  plantInGit(home, cwd, spy);
  const PATH = `${home.bin}:${shims}:${system}`;
  /** Whether a canary has run since this was last called, and if so, what it wrote. */
  const sung = (): string | undefined => {
    const text = existsSync(marker) ? readFileSync(marker, "utf8") : undefined;
    rmSync(marker, { force: true });
    return text;
  };
  sung();
  return {
    cwd,
    sung,
    env: { ...home.env, PATH, PWD: cwd, OLDPWD: cwd },
    pathWithProject: `${cwd}/node_modules/.bin:node_modules/.bin:${PATH}`,
  };
}
