# Reached from the rc block of nushell or elvish, by way of the stub. Neither can load the hooks from its rc file,
# so each is started again with arguments that do.
#   check                       exits with 77 if the calling shell is to be started again, and with 0 if not
#   arguments                   prints that shell's arguments, which its exec will lose
#   start NAME PATH ARGUMENTS   is what that shell then becomes: it waits for the proxy, or under one, execs the shell
# A shell gives up its process only after `check` has run to this file's last line, so a damaged file locks nobody out.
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

# Runs the proxy for this command, and exits if the shell in it ended by itself.
_ghostline_wait_for_proxy() {
  _ghostline_launcher=$_ghostline_root/shell/launch.sh
  # Read now, since the package may be gone by the time the tab closes.
  _ghostline_script=$(cat "$_ghostline_launcher")
  # Where sh is bash, it has counted itself.
  _ghostline_level=${SHLVL:-0}
  [ -z "${BASH_VERSION-}" ] || _ghostline_level=$((_ghostline_level - 1))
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
  [ "$(printf '%s\n' "$_ghostline_records" | sed -n '$p')" != ended ] || exit "$_ghostline_status"
  /bin/sh -c "$_ghostline_script" ghostline recover
}

_ghostline_start() {
  _ghostline_name=$1 _ghostline_shell=$2
  _ghostline_read_arguments "$3"
  case $_ghostline_name in
    nu)
      _ghostline_load="source \"$(printf '%s\n' "$_ghostline_root" | sed 's/["\\]/\\&/g')/shell/load.nu\""
      set -- ${_ghostline_login:+-l} --execute "${_ghostline_code:+$_ghostline_code; }$_ghostline_load"
      ;;
    elvish) set -- -rc "$_ghostline_root/shell/load.elv" ;;
  esac
  _ghostline_under_proxy && exec "$_ghostline_shell" "$@"
  _ghostline_wait_for_proxy "$_ghostline_shell" "$@"
  # The process keeps its pid, so this tells the block to let it be.
  _GHOSTLINE_PLAIN=$$ exec "$_ghostline_shell" ${_ghostline_login:+-l} ${_ghostline_code:+--execute "$_ghostline_code"}
}

_ghostline_check() {
  [ -t 1 ] && [ "${_GHOSTLINE_PLAIN-}" != "$PPID" ] && _ghostline_read_arguments "$(_ghostline_arguments_of "$PPID")" && exit 77
  exit 0
}

case $1 in check) _ghostline_check ;; arguments) _ghostline_arguments_of "$PPID" ;; start) _ghostline_start "$2" "$3" "${4-}" ;; esac
