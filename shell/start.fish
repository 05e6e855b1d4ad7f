# Reached from the rc block. Loads the hooks under a proxy; otherwise starts one and waits for it.

status is-interactive; and test -t 0; and test -t 1; or return 0
test -n "$TERM"; and test "$TERM" != dumb; and contains -- "$GHOSTLINE_DISABLE" '' 0; or return 0

if test "$_GHOSTLINE_SHELL_PID" = $fish_pid
    source $_ghostline_root/shell/hooks.fish
    return 0
end

set -q _ghostline_tried; and return 0
set -g _ghostline_tried 1

# fish has no variable that tells `-ic` from `-i`. Without /proc the arguments lose their bounds.
set -l arguments
if test -r /proc/$fish_pid/cmdline
    set arguments (string split0 </proc/$fish_pid/cmdline)
else
    # VS Code ends the line with a command that sources its integration.
    set -l parts (command ps -ww -o args= -p $fish_pid | string replace -r '^(.* (?:-C|--init-command)) (source .*\.fish"?)\s*$' '$1\n$2')
    set arguments (string split -n ' ' -- $parts[1]) $parts[2]
    contains -- $arguments[-2] -C --init-command; or not string match -qr -- '^(-C|--init-command)$' $arguments; or return 0
end
set -e arguments[1]
set -l rest $arguments
while set -q rest[1]
    if string match -qr -- '^(-[ilP]+|--(interactive|login|private))$' $rest[1]
        set -e rest[1]
    else if contains -- $rest[1] -C --init-command; and set -q rest[2]
        set -e rest[1..2]
    else
        return 0
    end
end

if set -q GHOSTLINE_PID; and test "$_GHOSTLINE_PANE" = "$TMUX_PANE"
    and test "$_GHOSTLINE_TTY" = (command tty); and command kill -0 $GHOSTLINE_PID 2>/dev/null
    source $_ghostline_root/shell/hooks.fish
    return 0
end

status is-login; and set -a arguments -l
set -l launcher $_ghostline_root/shell/launch.sh
# Read now, since the package may be gone by the time the tab closes.
read -lz script <$launcher
set -l level 1
set -q SHLVL; and set level $SHLVL

# tmux takes a pane's command and path from the proxy if that has a process group of its own.
# Other terminals would take that group for a running job, and ask before closing an idle tab.
set -q TMUX; and status job-control full; or status job-control none
# Never exec the proxy: if it fails, this shell goes on as a plain one.
set -l ended no
/bin/sh $launcher start $_ghostline_node _GHOSTLINE_SHLVL=(math $level - 1) -- (status fish-path) $arguments | while read -l record
    if test "$record" = ended
        set ended yes
    else
        # A terminal opens new tabs where this shell is. Handlers of PWD must not print over the inner one.
        builtin cd $record
    end
end >/dev/null 2>&1
set -l result $pipestatus[1]
test $ended = yes; and exec /bin/sh -c "exit $result"
/bin/sh -c $script ghostline recover
status job-control interactive
