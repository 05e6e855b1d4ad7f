# Reached from the rc block. Loads the hooks under a proxy; otherwise starts one and waits for it.

status is-interactive; and test -t 0; and test -t 1; or return 0
test -n "$TERM"; and test "$TERM" != dumb; and contains -- "$GHOSTLINE_DISABLE" '' 0; or return 0
# fish has no variable that tells of a command or a script. This only saves time: the proxy would refuse them too.
if test -r /proc/$fish_pid/cmdline
    string split0 </proc/$fish_pid/cmdline | string join ' ' | string match -qr '^\S+( -[il]+)* (-[il]*c |[^-])'
    and return 0
end

if test "$_GHOSTLINE_SHELL_PID" = $fish_pid; or begin
        set -q GHOSTLINE_PID; and test "$_GHOSTLINE_PANE" = "$TMUX_PANE"
        and test "$_GHOSTLINE_TTY" = (command tty); and command kill -0 $GHOSTLINE_PID 2>/dev/null
    end
    printf '\e]7707;%s;start\a' "$_GHOSTLINE_TOKEN"
    source $_ghostline_root/shell/hooks.fish
    return 0
end

set -q _ghostline_tried; and return 0
set -g _ghostline_tried 1

set -l launcher $_ghostline_root/shell/launch.sh
# Read now, since the package may be gone by the time the tab closes.
read -lz script <$launcher

# These signals are meant for the inner shell.
function _ghostline_ignore --on-signal USR1 --on-signal USR2
end
# tmux takes a pane's command and path from the proxy if that has a process group of its own.
# Other terminals would take that group for a running job, and ask before closing an idle tab.
set -q TMUX; and status job-control full; or status job-control none
# Never exec the proxy: if it fails, this shell goes on as a plain one.
set -l outcome failed
/bin/sh $launcher start $_ghostline_node fish $fish_pid "$SHLVL" (status fish-path) | while read -l record
    if contains -- "$record" ended plain
        set outcome $record
    else
        # A terminal opens new tabs where this shell is. Handlers of PWD must not print over the inner one.
        builtin cd $record
    end
end >/dev/null 2>&1
set -l result $pipestatus[1]
test $outcome = ended; and exec /bin/sh -c "exit $result"
test $outcome = plain; or /bin/sh -c $script ghostline recover
status job-control interactive
functions -e _ghostline_ignore
