#!/bin/sh
# Installs the shells and programs that the tests drive, or fails naming the command that would.
set -eu
cd "$(dirname "$0")/.."

# No apt before Debian 13 has these, so they come from conda-forge into the checkout.
conda_tools=$PWD/.cache/tools
PATH=$PATH:$conda_tools/bin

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
need ps procps ''
need zsh-autosuggestions/ zsh-autosuggestions zsh-autosuggestions
need zsh-syntax-highlighting/ zsh-syntax-highlighting zsh-syntax-highlighting
need bash-completion/bash_completion bash-completion bash-completion@2
if [ "$(uname)" = Darwin ]; then
  [ "$(command -v bash)" != /bin/bash ] || brew_packages="$brew_packages bash"
  [ -d /Applications/kitty.app ] || brew_packages="$brew_packages kitty"
  need starship '' starship
elif [ ! -d /usr/lib/kitty/shell-integration ]; then
  apt_packages="$apt_packages kitty-shell-integration"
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

if [ "$(uname)" = Darwin ]; then
  [ -z "$brew_packages" ] || attempt "brew install$brew_packages"
else
  [ -z "$apt_packages" ] || apt_install "$apt_packages"
  if command -v starship >/dev/null; then
    :
  elif command -v micromamba >/dev/null; then
    attempt "micromamba create -qy -p '$conda_tools' -c conda-forge starship"
  else
    apt_install " starship"
  fi
fi

# VS Code's shell integration, which the package of its server holds.
vscode=$PWD/.cache/vscode
if [ ! -f "$vscode/shellIntegration.fish" ]; then
  scripts=package/lib/vscode/out/vs/workbench/contrib/terminal/common/scripts
  attempt "mkdir -p '$vscode' && cd '$vscode' && npm pack --silent code-server@4.139.1 &&
    tar xzf code-server-*.tgz --strip-components=10 $scripts && rm code-server-*.tgz"
fi
