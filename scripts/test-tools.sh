#!/bin/sh
# Installs the shells and programs that the tests drive, or fails naming the command that would.
set -eu
cd "$(dirname "$0")/.."

apt_packages=
brew_packages=

# need NAME APT BREW: NAME is a program, or a path under a share folder.
need() {
  command -v "$1" >/dev/null && return
  for prefix in /usr /usr/local /opt/homebrew; do
    [ -e "$prefix/share/$1" ] && return
  done
  apt_packages="$apt_packages $2"
  brew_packages="$brew_packages $3"
}

for name in zsh fish tmux vim less fzf direnv git make jq perl bzip2 shellcheck; do need $name $name $name; done
need mc mc midnight-commander
need ps procps ''
need hg mercurial mercurial
need pylint pylint pylint
need zsh-autosuggestions/ zsh-autosuggestions zsh-autosuggestions
need zsh-syntax-highlighting/ zsh-syntax-highlighting zsh-syntax-highlighting
need bash-completion/bash_completion bash-completion bash-completion@2
if [ "$(uname)" = Darwin ]; then
  [ "$(command -v bash)" != /bin/bash ] || brew_packages="$brew_packages bash"
  [ -d /Applications/kitty.app ] || brew_packages="$brew_packages kitty"
  for name in starship elvish; do need $name '' $name; done
  need nu '' nushell
  need mise '' mise
  need task '' go-task
  [ -x "$(brew --prefix)/bin/git" ] || brew_packages="$brew_packages git"
  [ -x "$(brew --prefix)/bin/yq" ] || brew_packages="$brew_packages yq"
else
  need ssh openssh-client ''
  [ -d /usr/lib/kitty/shell-integration ] || apt_packages="$apt_packages kitty-shell-integration"
  # It gives the tests' ssh server accounts of its own.
  [ -e /usr/lib/"$(uname -m)"-linux-gnu/libnss_wrapper.so ] || apt_packages="$apt_packages libnss-wrapper"
fi

attempt() {
  echo "Installing what the tests need: $1" >&2
  sh -c "$1" </dev/null >&2 && return
  printf 'That failed. Run this, or the like for your system, and then the tests again:\n  %s\n' "${2:-$1}" >&2
  exit 1
}

apt_install() {
  apt="apt-get update -q && apt-get install -qy --no-install-recommends$1"
  if [ "$(id -u)" = 0 ]; then
    DEBIAN_FRONTEND=noninteractive attempt "$apt"
  else
    attempt "sudo -n sh -c '$apt'" "sudo sh -c '$apt'"
  fi
}

# conda_install FOLDER PACKAGE...: into the checkout, so nothing on the machine changes and no service starts.
conda_install() {
  folder=$PWD/.cache/$1
  shift
  [ "$(cat "$folder/packages" 2>/dev/null)" != "$*" ] || return 0
  conda=$(command -v micromamba || command -v mamba || command -v conda || echo micromamba)
  attempt "rm -rf '$folder' && '$conda' create -qy -p '$folder' --override-channels -c conda-forge $*"
  echo "$*" >"$folder/packages"
}

# link FOLDER PROGRAM...: the tests find a program there, without the rest of its conda environment.
link() {
  folder=.cache/$1/bin
  shift
  mkdir -p "$folder"
  ln -sf "$@" "$folder"
}

if [ "$(uname)" = Darwin ]; then
  [ -z "$brew_packages" ] || attempt "brew install$brew_packages"
  link shells "$(command -v fish)" "$(command -v nu)" "$(command -v elvish)"
  link older "$(command -v nu)"
  link tools /usr/sbin/sshd
  link cobra "$(brew --prefix)/bin/yq"
  link readline "$(brew --prefix)/bin/bash"
  link sweep "$(brew --prefix)/bin/git" "$(command -v mise)" "$(command -v task)"
else
  [ -z "$apt_packages" ] || apt_install "$apt_packages"
  # apt lacks these or has old ones, and its OpenSSH server would be enabled as a service.
  conda_install conda fish=4 nushell=0.111 elvish=0.21 starship openssh
  conda=$PWD/.cache/conda/bin
  # nushell's language changes often, so the tests drive two releases. Its makers publish the newest on npm.
  link older "$conda/nu"
  nushell=$PWD/.cache/nushell-0.115.1
  [ -x "$nushell/nu" ] || attempt "mkdir -p '$nushell' && cd '$nushell' &&
    npm pack --silent @nushell/linux-$(node -p process.arch)@${nushell##*-} &&
    tar xzf nushell-*.tgz --strip-components=2 package/bin/nu && chmod +x nu && rm nushell-*.tgz"
  link shells "$conda/fish" "$nushell/nu" "$conda/elvish"
  link tools "$conda/starship" "$conda/sshd"
  # A small tool that is built on cobra. apt's yq is another program.
  conda_install conda-cobra go-yq
  link cobra "$PWD/.cache/conda-cobra/bin/yq"
  # A bash with the line editor of 5.3, which Homebrew and new distributions ship.
  conda_install conda-bash bash readline=8.3
  link readline "$PWD/.cache/conda-bash/bin/bash"
  # For the sweep: the newest git, a version manager, and a program that shares its name with another.
  conda_install conda-sweep git mise go-task
  conda=$PWD/.cache/conda-sweep/bin
  link sweep "$conda/git" "$conda/mise" "$conda/task"
fi

# VS Code's shell integration, which the package of its server holds.
vscode=$PWD/.cache/vscode
if [ ! -f "$vscode/shellIntegration.fish" ]; then
  scripts=package/lib/vscode/out/vs/workbench/contrib/terminal/common/scripts
  attempt "mkdir -p '$vscode' && cd '$vscode' && npm pack --silent code-server@4.139.1 &&
    tar xzf code-server-*.tgz --strip-components=10 $scripts && rm code-server-*.tgz"
fi
