#!/bin/sh
# The part of starting from an rc file that all three shells share. PID is the waiting shell's.
#   start PID NODE [NAME=VALUE]... -- SHELL [ARGUMENT]...   runs the proxy; succeeds if the shell ended by itself
#   finish PID                                              exits with that shell's status
#   recover PID                                             makes the terminal usable after a failure

action=$1
status_file=${XDG_RUNTIME_DIR:-${TMPDIR:-/tmp}}/ghostline-status.$2
shift 2

case $action in
  start)
    export _GHOSTLINE_NODE="$1" _GHOSTLINE_STATUS_FILE="$status_file"
    shift
    while [ "$1" != -- ]; do
      export "${1?}"
      shift
    done
    shift
    # The proxy ends this sleep once it relays. Four seconds is some fifty times a usual start.
    _GHOSTLINE_WATCHDOG=$(
      {
        sleep 4 >/dev/null &
        echo $!
        exec >&-
        # If the proxy has died already, its pid may belong to something else.
        parent_now() { cut -d ' ' -f 4 "/proc/$$/stat" || ps -o ppid= -p $$; }
        wait $! && [ "$(parent_now)" -eq "$PPID" ] && kill -9 $$
      } 2>/dev/null &
    )
    export _GHOSTLINE_WATCHDOG
    exec /bin/sh "${0%/*}/../bin/ghostline" "$@"
    ;;
  finish)
    status=0
    # shellcheck disable=SC3067 # every sh on Linux and macOS has -O
    if [ -f "$status_file" ] && [ -O "$status_file" ]; then
      read -r status <"$status_file"
      rm -f "$status_file"
    fi
    exit "${status:-0}"
    ;;
  recover)
    stty icanon echo isig iexten icrnl opost 2>/dev/null
    echo "ghostline: not running, so this is a plain shell. 'ghostline doctor' says why." >&2
    ;;
esac
