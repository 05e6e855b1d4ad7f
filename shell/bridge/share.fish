# Part of the live shell's hooks. Hands over what bridge.fish cannot find in fish's folders: the completions
# that config.fish defined or that were typed at a prompt, and the functions and variables that they use.

set -g _ghostline_shares 0
set -g _ghostline_shared_stale 1

function _ghostline_note_definitions --on-event fish_postexec
    string match -qr '\b(complete|source|function|funced|alias)\b|(^|\s)\. ' -- "$argv[1]"; and set -g _ghostline_shared_stale 1
end

function _ghostline_print_definitions
    set -l any_function (functions -an | string match -v '_ghostline*' | string escape --style=regex | string join '|')
    set -l text (complete)
    set -l seen
    # Each round adds the functions that the last one's text names.
    while set -q text[1]
        printf '%s\n' $text
        set -l names (string match -ra -- "(?<![\w-])(?:$any_function)(?![\w-])" $text)
        set text
        while set -q names[1]
            set -l name $names[1]
            set names (string match -v -- $name $names)
            contains -- $name $seen; and continue
            set -a seen $name
            # The person's stand-ins for commands, such as a `cd` that records each visit, are for their own typing.
            command -q -- $name; or builtin -q -- $name; and continue
            # bridge.fish loads these files by itself.
            string match -qr '/(vendor_)?(functions|completions)(\.d)?/[^/]+$|^embedded:' -- (functions --details -- $name); and continue
            set -a text (functions -- $name)
        end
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
