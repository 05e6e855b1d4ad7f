# Answers questions with fish's completions. src/suggest/bridge/process.ts describes the exchange on fd 3.
# Arguments: PATH, which config.fish may have changed by now, then the person's fish_complete_path.

set -gx PATH (string split : -- $argv[1])
set -q argv[2]; and set -g fish_complete_path $argv[2..-1]
test -O "$_GHOSTLINE_SHARED"; and source $_GHOSTLINE_SHARED
if set -q _GHOSTLINE_ASK_RC; and set -l shared (mktemp)
    $_GHOSTLINE_ASK_RC --private -i -c 'source $argv[1] >$argv[2]' (status dirname)/share.fish $shared 3>&-
    source $shared
    rm -- $shared
end

function _ghostline_answer -a question
    set -l words (string split \t -- $question)
    set -l matches (complete --do-complete="$words")
    # The default, for a command with no definition, is files. ghostline lists those itself.
    complete --command (string replace -r '.*/' '' -- $words[1]) | string length -q; or return
    set -q matches[1]; and printf '\0wa\x1f%s\0' (string replace \t \x1f -- $matches)
end

# fish's builtins cannot reach fd 3, so programs do it for them.
while set -l question (command head -n 1 <&3); and set -q question[1]
    begin
        _ghostline_answer $question
        printf '\0e\0'
    end | command cat >&3
end
