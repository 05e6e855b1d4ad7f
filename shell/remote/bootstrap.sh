# shellcheck shell=sh
# The command on the host's terminal: bootstrap GREETING [SHELL]. It makes a folder, greets, and waits for the side
# channel to put our hooks there. If they do not come, it starts a plain shell.
# This goes through any login shell as one quoted line. So each line here is a whole command, and none holds a
# single quote, a doubled backslash, or a `!` with no space after it.

_g_greeting=$1 _g_dir="" _g_why=""
if [ -n "$2" ]; then
  set -- "$2"
else
  set -- "${SHELL:-/bin/sh}" -l
  # sshd prints these for a login, and not for a command.
  [ -e ~/.hushlogin ] || cat /run/motd.dynamic /etc/motd /run/motd.d/* /etc/motd.d/* 2>/dev/null
  # zsh has read this file to run our command. It must find it again, and not the one that it points to.
  grep -qs ZDOTDIR ~/.zshenv && unset ZDOTDIR
  # sshd would run these again for the side channel.
  for _g in /etc/ssh/sshrc ~/.ssh/rc; do
    [ -s "$_g" ] && _g_why=sshrc && grep -qs ghostline "$_g" && _g_why=
  done
  [ -z "$SSH_ORIGINAL_COMMAND" ] || _g_why=forced
  unset SSH_ORIGINAL_COMMAND
fi

_g_leave() { rm -rf "$_g_dir"; exit 1; }
trap _g_leave HUP TERM
trap : INT QUIT
for _g in "$XDG_RUNTIME_DIR" "$TMPDIR" /tmp /dev/shm; do
  [ -z "$_g_why" ] && [ -d "$_g" ] && _g_dir=$(mktemp -d "${_g%/}/ghostline.XXXXXXXX" 2>/dev/null) && break
done
# The side channel ends this timer. It needs two round trips and one more start of the login shell.
[ -z "$_g_dir" ] || { sleep 4 >/dev/null 2>&1 & echo $! $$ >"$_g_dir/pids"; }
printf "\033]7707;%s;%s;%s;%s;%s\007" "$_g_greeting" "$_g_why" "$(uname -s 2>/dev/null)" "$1" "$_g_dir"
wait 2>/dev/null
if [ -n "$_g_dir" ]; then
  [ -e "$_g_dir/ready" ] && exec sh "$_g_dir/start-shell" "$@"
  rm -rf "$_g_dir"
fi
exec "$@"
