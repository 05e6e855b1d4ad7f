# Sourced by the live shell at its first prompt. Prints its completions, such as `tool completion fish | source`
# defines, for bridge.fish, which is not interactive and so misses those behind `status is-interactive`.

set -l text (complete)
set -l seen
# Each round adds the helpers that the last one's text names.
while set -q text[1]
    printf '%s\n' $text
    set -l names (string match -rag -- '(?:^|[^\w-])(__[\w-]+)' $text)
    set text
    while set -q names[1]
        set -l name $names[1]
        set names (string match -v -- $name $names)
        contains -- $name $seen; and continue
        set -a seen $name
        # One that has a file is found there.
        functions -q -- $name; and contains -- (functions --details -- $name) - stdin; or continue
        set -a text (functions -- $name)
    end
end
