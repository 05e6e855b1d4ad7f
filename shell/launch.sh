#!/bin/sh
# The part of starting from an rc file that every shell shares.
#   start NODE SHELL PID SHLVL FILE   runs that shell again under a proxy, if src/cli/start/rule.ts allows it
#   recover                           makes the terminal usable after a failure
# The waiting shell reads start's standard output, a pipe. It gets a line with each folder that the inner shell
# moves to. The last line is `plain` if the rule refused, or `ended` if the inner shell ended by itself, and start
# then exits with that shell's status. Anything else is a failure.

case $1 in
  start)
    _ghostline_root=${0%/*}/..
    _ghostline_node=$2
    shift 2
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
    # In a pane the proxy's title holds a command line, and a title has only the room that the arguments took.
    [ -z "${TMUX-}${ZELLIJ-}" ] || set -- "$@" "$(printf %2000s '')"
    # shellcheck disable=SC1091
    . "$_ghostline_root/shell/run-node.sh"
    ;;
  recover)
    stty icanon echo isig iexten icrnl opost 2>/dev/null
    # A killed proxy leaves its tint behind. Only someone who has used tints has this file.
    [ ! -f "${XDG_STATE_HOME:-$HOME/.local/state}/ghostline/tints.json" ] || printf '\033]110\007\033]111\007' >&2
    printf '\r%s\n' "ghostline: not running, so this is a plain shell. 'ghostline doctor' says why." >&2
    ;;
esac
