# `ghostline install` copies this out of the package, below two lines that say where the package and Node were.

if not test -r $_ghostline_root/shell/start.fish; or not test -x $_ghostline_node
    test -t 0; and test -t 1; or return 0
    test -n "$TERM"; and test "$TERM" != dumb; and contains -- "$GHOSTLINE_DISABLE" '' 0; or return 0
    set -l found (/bin/sh (status dirname)/locate.sh $_ghostline_root $_ghostline_node 2>/dev/null); or return 0
    set _ghostline_root $found[1]
    set _ghostline_node $found[2]
end
source $_ghostline_root/shell/start.fish
