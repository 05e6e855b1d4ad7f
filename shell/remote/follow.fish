# Takes the hooks along when this fish starts another shell. It is put around hooks.fish on a host.
# No function can stand in for fish's exec, so our `bin` leads PATH for that one line.

function _ghostline_follow --on-event fish_preexec
    set -l name (string match -r -- '^\s*(?:exec\s+)?(\w+)(?:\s+-[-a-z]+)*\s*$' $argv[1])[2]
    and test -f "$_ghostline_session/bin/$name" -a -O "$_ghostline_session"
    and command -q $name
    and not functions -q $name
    and set -gx PATH $_ghostline_session/bin $PATH
end

function _ghostline_unfollow --on-event fish_postexec
    test "$PATH[1]" != "$_ghostline_session/bin"; or set -gx PATH $PATH[2..-1]
end

: SCRIPT
