# Reached from the rc block of nushell or elvish, by way of the stub.
#   nu PATH      runs nushell again under a proxy, and prints the status that it ended with. Under a proxy already,
#                it prints a hook that loads ours. If it prints nothing, nushell carries on as a plain shell
#   elvish       prints the code that elvish is to run: the hooks under a proxy, or else an exec of `wait`, or none
#   wait PATH    takes elvish's place, waits for the proxy, and then exits or execs a plain elvish
# elvish gives up its process only after this file has run to its last line, so a damaged one locks nobody out.
# nushell keeps its own: an exec straight after a command can leave the terminal with that command's process group.
# shellcheck shell=sh disable=SC2154,SC3028

_ghostline_under_proxy() {
  [ "${_GHOSTLINE_PANE-}" = "${TMUX_PANE-}" ] && kill -0 "${GHOSTLINE_PID-}" 2>/dev/null &&
    [ "${_GHOSTLINE_TTY-}" = "$(tty)" ] && printf '\033]7707;%s;start\007' "${_GHOSTLINE_TOKEN-}" >/dev/tty
}

# Prints the command line of the shell that called.
_ghostline_caller() { { tr '\0' ' ' <"/proc/$PPID/cmdline" || ps -ww -o args= -p "$PPID"; } 2>/dev/null; }

# Runs the proxy. The arguments are launch.sh's. Succeeds, with $_ghostline_status, if the shell ended by itself.
_ghostline_wait_for_proxy() {
  _ghostline_launcher=$_ghostline_root/shell/launch.sh
  # Read now, since the package may be gone by the time the tab closes.
  _ghostline_script=$(cat "$_ghostline_launcher")
  set -- "$_ghostline_launcher" start "$_ghostline_node" "$@"
  # Ctrl-C at a stalled start must not end this process as well.
  trap : INT
  if [ -n "${TMUX-}" ] && _ghostline_file=$(mktemp 2>/dev/null); then
    # tmux takes a pane's command and path from the proxy if that has a process group of its own.
    # shellcheck disable=SC2094 # written by the proxy, and read after it has ended
    exec 8>"$_ghostline_file" 9<"$_ghostline_file"
    rm -f "$_ghostline_file"
    set -m
    /bin/sh "$@" >&8 8>&- 9<&-
    _ghostline_status=$?
    # A proxy that has been stopped is continued, as tmux does for a shell.
    while kill -0 %+ 2>/dev/null; do
      fg >/dev/null
      _ghostline_status=$?
    done
    set +m
    _ghostline_records=$(cat <&9)
    exec 8>&- 9<&-
  else
    _ghostline_records=$(exec /bin/sh "$@")
    _ghostline_status=$?
  fi
  case $(printf '%s\n' "$_ghostline_records" | sed -n '$p') in
    ended) return 0 ;;
    plain) ;;
    *) /bin/sh -c "$_ghostline_script" ghostline recover ;;
  esac
  return 1
}

_ghostline_run_nu() {
  if _ghostline_under_proxy; then
    case $(_ghostline_caller) in */load.nu*) return 0 ;; esac
    _ghostline_scripts=$(printf '%s\n' "$_ghostline_root/shell" | sed 's/["\\]/\\&/g')
    [ "$("$1" -n -c "nu-check \"$_ghostline_scripts/hooks.nu\"")" != true ] ||
      printf 'source "%s/hooks.nu" # _ghostline_load\n' "$_ghostline_scripts"
    return 0
  fi
  # This only saves time: the proxy would refuse it too.
  case $(_ghostline_caller) in *' -c '*) return 0 ;; esac
  # The waiting nushell may not hear of a hang-up, and would ask a closed terminal for its cursor for ever.
  trap : HUP
  if _ghostline_wait_for_proxy nu "$PPID" "$_ghostline_level" "$1"; then
    echo "$_ghostline_status"
  elif ! stty -g >/dev/null 2>&1; then
    echo 129
  fi
}

_ghostline_replace_elvish() {
  # elvish has counted itself out again.
  _ghostline_wait_for_proxy elvish $$ $((_ghostline_level + 1)) "$1" && exit "$_ghostline_status"
  # The process keeps its pid, so this tells the block to let it be.
  export _GHOSTLINE_PLAIN=$$
  exec "$1"
}

_ghostline_elvish_code() {
  if _ghostline_under_proxy; then
    case $(_ghostline_caller) in */load.elv*) ;; *) cat "$_ghostline_root/shell/hooks.elv" ;; esac
  # The exec loses elvish's arguments, so it may have only those that do nothing.
  elif [ "${_GHOSTLINE_PLAIN-}" != "$PPID" ] && _ghostline_caller | grep -Eqx '[^ ]+( -[il])* *'; then
    printf "use runtime; exec /bin/sh '%s' wait \$runtime:elvish-path\n" "$(printf '%s\n' "$0" | sed "s/'/''/g")"
  fi
}

# Where sh is bash, it has counted itself.
_ghostline_level=${SHLVL:-0}
[ -z "${BASH_VERSION-}" ] || _ghostline_level=$((_ghostline_level - 1))

case $1 in
  nu) _ghostline_run_nu "$2" ;;
  elvish) _ghostline_elvish_code ;;
  wait) _ghostline_replace_elvish "$2" ;;
esac
