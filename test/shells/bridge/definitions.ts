import { execFileSync } from "node:child_process";
import { join } from "node:path";
import type { Scratch } from "../../support/scratch.ts";

/** One command in each shell's language. `orchard pick` lists what the program `orchard-fruit` prints. */
const DEFINITIONS = {
  zsh: [
    "completions/_orchard",
    `#compdef orchard
local state line
_arguments -C '--verbose[Say more]' '--soil=[The ground]:soil:(clay sand)' \\
  '1:command:((plant\\:"Plant a tree" pick\\:"Pick fruit" map\\:"Read a map"))' '*::rest:->rest'
[[ $state == rest ]] && case $line[1] in
  pick) compadd -- \${(f)"$(orchard-fruit)"} ;;
  map) _files ;;
esac`,
  ],
  bash: [
    ".local/share/bash-completion/completions/orchard",
    `_orchard() {
  local IFS=$'\\n' word
  case $COMP_LINE in
    *--soil=*) COMPREPLY=($(compgen -W $'clay\\nsand' -- "\${2#=}")) ;;
    *' pick '*) for word in $(orchard-fruit); do [[ $word == "$2"* ]] && COMPREPLY+=("$word"); done ;;
    *' map '*) compopt -o filenames; COMPREPLY=($(compgen -f -- "$2")) ;;
    *' -'*) COMPREPLY=('--verbose  (Say more)') ;;
    *) COMPREPLY=('plant  (Plant a tree)' 'pick   (Pick fruit)' 'map    (Read a map)') ;;
  esac
}
complete -F _orchard orchard`,
  ],
  fish: [
    ".config/fish/completions/orchard.fish",
    `complete -c orchard -f -l verbose -d 'Say more'
complete -c orchard -x -l soil -a 'clay sand'
complete -c orchard -f -n __fish_use_subcommand -a "plant\\t'Plant a tree' pick\\t'Pick fruit' map\\t'Read a map'"
complete -c orchard -f -n '__fish_seen_subcommand_from pick' -a '(orchard-fruit)'
complete -c orchard -F -n '__fish_seen_subcommand_from map'`,
  ],
};

/** The rc lines of a person who has `orchard completion SHELL` print its definition, as cobra's tools do. */
function sourceOrchard(home: Scratch, shell: string) {
  const text = DEFINITIONS[shell][1].replaceAll("orchard-fruit", "__orchard_fruit");
  const script = {
    zsh: `__orchard_fruit() { orchard-fruit }\n_orchard() {\n${text}\n}\ncompdef _orchard orchard`,
    bash: `__orchard_fruit() { orchard-fruit; }\n${text}`,
    fish: `function __orchard_list; orchard-fruit; end\nfunction __orchard_fruit; __orchard_list; end\n${text}`,
  };
  home.stub("orchard", `cat ${home.write("definition", script[shell])}`);
  home.stub("orchard-fruit", "echo apple; echo pear");
  return {
    zsh: "autoload -Uz compinit; compinit -i; source <(orchard completion zsh)",
    bash: 'eval "$(orchard completion bash)"',
    fish: "status is-interactive; and orchard completion fish | source",
  }[shell];
}

/** Installs `orchard` with its completions as a person would, and returns what that shell would report. */
export function installOrchard(home: Scratch, shell: string) {
  home.write(...DEFINITIONS[shell]);
  home.stub("orchard", "exit 0");
  home.stub("orchard-fruit", "echo apple; echo pear");
  const executable = execFileSync("sh", ["-c", `command -v ${shell}`], { encoding: "utf8" }).trim();
  if (shell === "bash") return { shell, executable };
  const listing =
    shell === "zsh" ? ["-fc", "print -rl $fpath"] : ["-c", "string join \\n $fish_complete_path"];
  const standard = home.run(shell, listing).stdout.trim().split("\n");
  return { shell, executable, completionPath: [join(home.home, "completions"), ...standard] };
}

/** Each installs `orchard` in one way, and returns the lines for the rc file. */
export const SETUPS = [
  [
    "installed as a file",
    (home, shell) => {
      installOrchard(home, shell);
      return shell === "zsh" ? "fpath=(~/completions $fpath)" : "";
    },
  ],
  ["defined in the rc file", sourceOrchard],
];

/** `harvest` completes to the unexported variable `crop`. `setting` is that variable as the live shell prints it. */
export const READS_VARIABLE = {
  zsh: {
    definition: ["completions/_harvest", "#compdef harvest\ncompadd $crop"],
    setting: (crop) => `typeset -g crop=${crop}\n`,
  },
  bash: {
    definition: [".local/share/bash-completion/completions/harvest", "complete -W '$crop' harvest"],
    setting: (crop) => `declare -- crop="${crop}"\n`,
  },
  fish: {
    definition: [".config/fish/completions/harvest.fish", "complete -c harvest -x -a '$crop'"],
    setting: (crop) => `crop ${crop}\n`,
  },
};
