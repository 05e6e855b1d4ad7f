# shellcheck shell=sh
# Runs on the host's terminal in place of the shell. src/remote/boot.ts adds the lines that then start it.

folder=${0%/*}
echo $$ >"$folder/shell.pid"

# What a login does, and a command such as this one does not.
log_in() {
  if [ ! -e "$HOME/.hushlogin" ]; then
    for message in /run/motd.dynamic /etc/motd /run/motd.d/* /etc/motd.d/*; do
      [ ! -f "$message" ] || cat "$message" 2>/dev/null
    done
  fi
  # zsh has read this file to run our command. It must find it again, and not the one that it points to.
  if grep -qs ZDOTDIR "$HOME/.zshenv"; then unset ZDOTDIR; fi
}
