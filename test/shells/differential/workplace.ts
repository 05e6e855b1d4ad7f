// A home in which a person has worked for a while: a project, odd names, an ssh config and completers of their own.
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { packaged } from "../../support/company.ts";
import { need } from "../../support/optional.ts";
import type { Scratch } from "../../support/scratch.ts";

const FILES = [
  ...["README.md", "main.py", "docs/intro.md", "docs/install.md", "src/index.ts", "src/util/strings.ts"],
  ...[
    "report-2026-01.csv",
    "report-2026-02.csv",
    "backup.txt",
    "notes.txt",
    "webapp/index.html",
    ".env.local",
  ],
  ...["odd/my file.txt", "odd/it's.txt", "odd/a&b.txt", "odd/cost$5.txt", "odd/(draft).md", "odd/résumé.pdf"],
  ...["odd/北京.txt", "odd/two words/inner.txt", "odd/key=value.txt", "odd/12:30.log", "odd/[id].tsx"],
  ...[
    "../code/lantern/.keep",
    "../code/meadow/.keep",
    "../sibling/.keep",
    "../far/target/.keep",
    "../far/sibyl/.keep",
  ],
  "lantern.txt",
];

/** Each shell's own system is switched on, with a clap and a cobra tool's scripts, and with what this person has written. */
const RC = {
  zsh: () => `autoload -Uz compinit && compinit -i
source <(starship completions zsh)
source <(yq completion zsh)
setopt autocd; cdpath=(~/code)
hash -d proj=~/code
notes=~/code
stages=(staging production)
compctl -W ~/code -/ old
_proj() { _files -W ~/code -/ }; compdef _proj proj
_deploy() { compadd -a stages }; compdef _deploy deploy
_note() { _files -W $notes -/ }; compdef _note note
fruit_names() { print -l apple 'blood orange' }
_eat() { local -a all=(\${(f)"$(fruit_names)"}); compadd -a all }; compdef _eat eat
_chore() { compadd $(<chores) || _files }; compdef _chore chore
cl() { cd $1 && ls }
alias g=git ll='ls -l'`,
  bash: () => `. ${packaged("share/bash-completion/bash_completion")}
eval "$(starship completions bash)"
eval "$(yq completion bash)"
shopt -s autocd; CDPATH=.:~/code
notes=~/code
stages=(staging production)
_old() { COMPREPLY=($(cd ~/code && compgen -d -S / -- "$2")); }; complete -o nospace -F _old old proj
_deploy() { COMPREPLY=($(compgen -W "\${stages[*]}" -- "$2")); }; complete -F _deploy deploy
_note() { COMPREPLY=($(cd "$notes" && compgen -d -S / -- "$2")); }; complete -o nospace -F _note note
fruit_names() { printf '%s\\n' apple 'blood orange'; }
_eat() { local IFS=$'\\n'; COMPREPLY=($(compgen -W "$(fruit_names)" -- "$2")); }; complete -o filenames -F _eat eat
_chore() { COMPREPLY=($(compgen -W "$(<chores)" -- "$2")); }; complete -o default -F _chore chore
cl() { cd "$1" && ls; }
alias g=git ll='ls -l'`,
  fish: () => `if status is-interactive
starship completions fish | source
yq completion fish | source
set -g CDPATH . ~/code
set -g notes ~/code
set -g stages staging production
complete -c old -c proj -x -a '(path basename ~/code/*)/'
complete -c deploy -x -a '$stages'
complete -c note -x -a '(path basename $notes/*)/'
function fruit_names; printf '%s\\n' apple 'blood orange'; end
complete -c eat -x -a '(fruit_names)'
complete -c chore -x -a '(cat chores)'
function cl; cd $argv[1]; and ls; end
alias g git; alias ll 'ls -l'
end`,
};

/** Fills the home, and returns how to start a shell in its project. */
export function furnish(home: Scratch, shell) {
  need("starship");
  for (const file of FILES) home.write(`shop/${file}`);
  home.write("shop/Makefile", "build:\n\t@:\nclean:\n\t@:\ntest-unit:\n\t@:\ntest-all:\n\t@:\n");
  home.write("shop/chores", "docs\nsrc-check\n");
  home.write("shop/package.json", '{ "scripts": { "docs": "true" } }');
  home.write("shop/run-all.sh", "#!/bin/sh\n", 0o755);
  home.write(".ssh/config", "Host staging-web\n  HostName 127.0.0.1\nHost bastion\n  HostName 127.0.0.1\n");
  const cwd = home.gitRepository(["feature/cart-a", "feature/cart-b", "hotfix"], "shop");
  symlinkSync("../far/target", join(cwd, "link"));
  for (const name of ["old", "proj", "deploy", "note", "eat", "chore", "sudo"]) home.stub(name, "exit 0");
  symlinkSync(need("yq", "cobra"), join(home.bin, "yq"));
  const setUp = `tar czf backup.tar.gz docs && gzip -k notes.txt && git add . &&
    git -c user.name=t -c user.email=t@t.invalid commit -qm Files && git tag v1.0.0 &&
    git remote add origin ../nowhere && git config alias.unstage 'reset HEAD' &&
    echo changed >>src/index.ts && echo new >untracked.txt`;
  const { status, stderr } = home.run("sh", ["-c", setUp], { cwd });
  if (status !== 0) throw new Error(stderr);
  return { home, cwd, rc: RC[shell](), env: { PROJECTS: join(home.home, "code") } };
}
