# Part of the live shell's hooks. Hands over what bridge.fish cannot find in fish's folders: the completions
# that config.fish defined or that were typed at a prompt, and the functions and variables that they use.

set -g _ghostline_shares 0
set -g _ghostline_shared_stale 1

function _ghostline_note_definitions --on-event fish_postexec
    string match -qr '\b(complete|source|function|funced|alias)\b|(^|\s)\. ' -- "$argv[1]"; and set -g _ghostline_shared_stale 1
end

function _ghostline_print_definitions
    complete
    # bridge.fish loads these by itself, and looking at one here would load it. fish 4.1 holds its own inside.
    set -l files $fish_function_path/*.fish (string match -q '3.*' $version; or status list-files functions 2>/dev/null)
    set -l loadable (string replace -r '.*/(.*)\.fish$' '$1' -- $files | string escape --style=regex | string join '|')
    for name in (functions -an | string match -rv -- "^(?:_ghostline.*|fish_.*prompt|$loadable)\$")
        string match -qr '/(vendor_)?(functions|completions)(\.d)?/[^/]+$|^embedded:' -- (functions --details -- $name); and continue
        # Skip event handlers, and functions that replace a command, such as `cd`: completing must not run them.
        command -q -- $name; or builtin -q -- $name; and continue
        set -l text (functions -- $name)
        string match -qr '^function .* --on-(event|variable|signal|job-exit|process-exit) ' -- $text; or printf '%s\n' $text
    end
end

# Prints three fields for the state file: the file of definitions, its version, and the settings.
# Variables may hold secrets, so they go this way, and not into a file that stays.
function _ghostline_share
    set -l definitions $_ghostline_session/completions.$fish_pid
    if set -q _ghostline_shared_stale; or not test -e $definitions
        set -e _ghostline_shared_stale
        _ghostline_print_definitions | _ghostline_save completions.$fish_pid
        set _ghostline_shares (math $_ghostline_shares + 1)
    end
    printf '%s\0' $definitions $_ghostline_shares
    set --universal --unexport --long
    set --global --unexport --long
    printf '\0'
end
