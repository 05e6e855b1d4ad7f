# Reached from the rc block of nushell or elvish, by way of the stub.
#   nu PATH      runs nushell again under a proxy, and prints the status that it ended with. Under a proxy already,
#                it prints a hook that loads ours. If it prints nothing, nushell carries on as a plain shell
#   elvish       prints the code that elvish is to run: the hooks under a proxy, or else an exec of `wait`, or none
#   wait PATH    takes elvish's place, waits for the proxy, and then exits or execs a plain elvish
# elvish gives up its process only after this file has run to its last line, so a damaged one locks nobody out.
# nushell keeps its own: an exec straight after a command can leave the terminal with that command's process group.
# shellcheck shell=sh disable=SC2154,SC3028

# Prints the process's arguments, a line each. Without /proc they lose their bounds, but for the code after `--execute`.
_ghostline_arguments_of() {
  if [ -r "/proc/$1/cmdline" ]; then
    tr '\0\n' '\n\1' <"/proc/$1/cmdline" | sed 1d
  else
    ps -ww -o args= -p "$1" | awk '{
      for (i = 2; i <= NF; i++) {
        if (inCode && $i !~ /^-(l|i|-login|-interactive)$/) { code = code (code == "" ? "" : " ") $i; continue }
        if ($i == "-e" || $i == "--execute") inCode = 1; else print $i
      }
      if (inCode) print "--execute\n" code
    }'
  fi
}

# Fails for a shell that has a script or a command to run, or other files to read, or our hooks already.
_ghostline_read_arguments() {
  _ghostline_login='' _ghostline_code=''
  while IFS= read -r _ghostline_argument; do
    case $_ghostline_argument in
      '' | -i | --interactive) ;;
      -l | -il | -li | --login) _ghostline_login=-l ;;
      # Ghostty loads its integration into nushell this way.
      -e | --execute) IFS= read -r _ghostline_code || return ;;
      *) return 1 ;;
    esac
  done <<END
$1
END
  case $_ghostline_code in */load.nu* | *"$(printf '\1')"*) return 1 ;; esac
}

_ghostline_under_proxy() {
  [ "${_GHOSTLINE_PANE-}" = "${TMUX_PANE-}" ] && kill -0 "${GHOSTLINE_PID-}" 2>/dev/null && [ "${_GHOSTLINE_TTY-}" = "$(tty)" ]
}

# Runs the proxy for this command. Succeeds, with $_ghostline_status, if the shell in it ended by itself.
_ghostline_wait_for_proxy() {
  _ghostline_launcher=$_ghostline_root/shell/launch.sh
  # Read now, since the package may be gone by the time the tab closes.
  _ghostline_script=$(cat "$_ghostline_launcher")
  set -- "$_ghostline_launcher" start "$_ghostline_node" "_GHOSTLINE_SHLVL=$_ghostline_level" -- "$@"
  # Ctrl-C at a stalled start must not end this process as well.
  trap : INT
  if [ -n "${TMUX-}" ] && _ghostline_file=$(mktemp 2>/dev/null); then
    # tmux takes a pane's command and path from the proxy if that has a process group of its own.
    # shellcheck disable=SC2094 # written by the proxy, and read after it has ended
    exec 4>"$_ghostline_file" 5<"$_ghostline_file"
    rm -f "$_ghostline_file"
    set -m
    /bin/sh "$@" >&4 4>&- 5<&-
    _ghostline_status=$?
    set +m
    _ghostline_records=$(cat <&5)
    exec 4>&- 5<&-
  else
    _ghostline_records=$(exec /bin/sh "$@")
    _ghostline_status=$?
  fi
  [ "$(printf '%s\n' "$_ghostline_records" | sed -n '$p')" != ended ] || return 0
  /bin/sh -c "$_ghostline_script" ghostline recover
  return 1
}

_ghostline_is_wanted() {
  [ -t 2 ] && [ "${_GHOSTLINE_PLAIN-}" != "$PPID" ] && _ghostline_read_arguments "$(_ghostline_arguments_of "$PPID")"
}

_ghostline_run_nu() {
  _ghostline_is_wanted || return 0
  _ghostline_scripts=$(printf '%s\n' "$_ghostline_root/shell" | sed 's/["\\]/\\&/g')
  if _ghostline_under_proxy; then
    [ "$("$1" -n -c "nu-check \"$_ghostline_scripts/hooks.nu\"")" = true ] || return 0
    printf 'source "%s/hooks.nu" # _ghostline_load\n' "$_ghostline_scripts"
    return
  fi
  # The waiting nushell has counted itself too.
  _ghostline_level=$((_ghostline_level - 1))
  # It may not hear of a hang-up, and would ask a closed terminal for its cursor for ever.
  trap : HUP
  # This loads the hooks after config.nu, which may replace any that were set before it.
  if _ghostline_wait_for_proxy "$1" ${_ghostline_login:+-l} \
    --execute "${_ghostline_code:+$_ghostline_code; }source \"$_ghostline_scripts/load.nu\""; then
    echo "$_ghostline_status"
  elif ! stty -g >/dev/null 2>&1; then
    echo 129
  fi
}

_ghostline_replace_elvish() {
  _ghostline_wait_for_proxy "$1" && exit "$_ghostline_status"
  # The process keeps its pid, so this tells the block to let it be.
  export _GHOSTLINE_PLAIN=$$
  exec "$1"
}

_ghostline_elvish_code() {
  _ghostline_is_wanted || return 0
  if ! _ghostline_under_proxy; then
    printf "use runtime; exec /bin/sh '%s' wait \$runtime:elvish-path\n" "$(printf '%s\n' "$0" | sed "s/'/''/g")"
  else
    cat "$_ghostline_root/shell/hooks.elv"
  fi
}

# The new shell counts itself. So has this one, where sh is bash.
_ghostline_level=${SHLVL:-0}
[ -z "${BASH_VERSION-}" ] || _ghostline_level=$((_ghostline_level - 1))

case $1 in
  nu) _ghostline_run_nu "$2" ;;
  elvish) _ghostline_elvish_code ;;
  wait) _ghostline_replace_elvish "$2" ;;
esac
