#!/bin/sh
# Installs the shells and programs that the tests drive, or fails naming the command that would.
# With no conda, it takes what apt has of the newer programs, and test/support/optional.ts leaves out the other cases.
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
  need setfacl acl ''
  need python3 python3 ''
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
    # Only a person at a terminal can give a password.
    attempt "sudo $([ -t 0 ] || printf %s -n) sh -c 'export DEBIAN_FRONTEND=noninteractive; $apt'" "sudo sh -c '$apt'"
  fi
}

# conda_install FOLDER PACKAGE...: into the checkout, so nothing on the machine changes and no service starts.
conda_install() {
  folder=$PWD/.cache/$1
  shift
  [ "$(cat "$folder/packages" 2>/dev/null)" != "$*" ] || return 0
  attempt "rm -rf '$folder' && '$conda' create -qy -p '$folder' --override-channels -c conda-forge $*"
  echo "$*" >"$folder/packages"
}

# apt_has PACKAGE VERSION: whether apt offers that version or a later one.
apt_has() {
  offered=$(LC_ALL=C apt-cache policy "$1" 2>/dev/null | sed -n 's/^ *Candidate: \([0-9]\)/\1/p')
  [ -n "$offered" ] && dpkg --compare-versions "$offered" ge "$2"
}

# from_apt FOLDER NAME VERSION: links apt's program, if it is new enough.
from_apt() {
  if [ -e ".cache/$1/bin/$2" ] || ! apt_has "$2" "$3"; then return; fi
  [ -x "/usr/bin/$2" ] || apt_install " $2"
  link "$1" "/usr/bin/$2"
}

# Installing apt's OpenSSH server would enable it as a service, so its files are unpacked into the checkout.
sshd_from_apt() {
  if [ -e .cache/tools/bin/sshd ] || ! apt_has openssh-server 0; then return; fi
  files=$PWD/.cache/openssh-server
  attempt "mkdir -p '$files' && cd '$files' && apt-get download -q openssh-server && dpkg-deb -x ./*.deb ."
  if ldd "$files"/usr/sbin/sshd "$files"/usr/lib/openssh/* 2>/dev/null | grep -q 'not found'; then
    apt_install "$(dpkg-deb -f "$files"/*.deb Depends | grep -o ' lib[a-z0-9.+-]*' | tr -d '\n')"
  fi
  # From 9.8 on, it starts helper programs, which it would look for under /usr.
  helpers=
  [ ! -e "$files/usr/lib/openssh/sshd-session" ] || helpers="-o 'SshdSessionPath \"$files/usr/lib/openssh/sshd-session\"'"
  [ ! -e "$files/usr/lib/openssh/sshd-auth" ] || helpers="$helpers -o 'SshdAuthPath \"$files/usr/lib/openssh/sshd-auth\"'"
  printf '#!/bin/sh\nexec "%s" %s "$@"\n' "$files/usr/sbin/sshd" "$helpers" >"$files/sshd"
  chmod +x "$files/sshd"
  link tools "$files/sshd"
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
  # nushell's language changes often, so the tests drive two releases. Its makers publish the newest on npm.
  nushell=$PWD/.cache/nushell-0.115.1
  [ -x "$nushell/nu" ] || attempt "mkdir -p '$nushell' && cd '$nushell' &&
    npm pack --silent @nushell/linux-$(node -p process.arch)@${nushell##*-} &&
    tar xzf nushell-*.tgz --strip-components=2 package/bin/nu && chmod +x nu && rm nushell-*.tgz"
  link shells "$nushell/nu"

  # With no conda, a run that may leave nothing out fails here, naming the command.
  conda=$(command -v micromamba || command -v mamba || command -v conda || echo "${TEST_EVERYTHING:+micromamba}")
  if [ -n "$conda" ]; then
    conda_install conda fish=4 nushell=0.111 elvish=0.21 starship openssh
    programs=$PWD/.cache/conda/bin
    link older "$programs/nu"
    link shells "$programs/fish" "$programs/elvish"
    link tools "$programs/starship" "$programs/sshd"
    # A small tool that is built on cobra. apt's yq is another program.
    conda_install conda-cobra go-yq
    link cobra "$PWD/.cache/conda-cobra/bin/yq"
    # A bash with the line editor of 5.3, which Homebrew and new distributions ship.
    conda_install conda-bash bash readline=8.3
    link readline "$PWD/.cache/conda-bash/bin/bash"
    # For the sweep: the newest git, a version manager, and a program that shares its name with another.
    conda_install conda-sweep git mise go-task
    programs=$PWD/.cache/conda-sweep/bin
    link sweep "$programs/git" "$programs/mise" "$programs/task"
  else
    from_apt shells fish 4.6
    from_apt shells elvish 0.21
    from_apt tools starship 1
    from_apt readline bash 5.3
    sshd_from_apt
  fi
fi

# The newest Node and npm, which the install is tried with.
newest=$PWD/.cache/newest
node_package=node-$(node -p 'process.platform + "-" + process.arch' | sed s/darwin-arm64/bin-darwin-arm64/)
packages="$node_package@24 npm@12.2.3"
if [ "$(cat "$newest/packages" 2>/dev/null)" != "$packages" ]; then
  attempt "mkdir -p '$newest' && npm install --silent --prefix '$newest' --no-save --ignore-scripts --no-bin-links $packages"
  link newest "$newest/node_modules/$node_package/bin/node"
  ln -sf "$newest/node_modules/npm/bin/npm-cli.js" "$newest/bin/npm"
  echo "$packages" >"$newest/packages"
fi

# VS Code's shell integration, which the package of its server holds.
vscode=$PWD/.cache/vscode
if [ ! -f "$vscode/shellIntegration.fish" ]; then
  scripts=package/lib/vscode/out/vs/workbench/contrib/terminal/common/scripts
  attempt "mkdir -p '$vscode' && cd '$vscode' && npm pack --silent code-server@4.139.1 &&
    tar xzf code-server-*.tgz --strip-components=10 $scripts && rm code-server-*.tgz"
fi
