# Answers questions with fish's completions. src/second-shell/process.ts describes the exchange on fd 3.
# Arguments: the live shell's file of definitions or nothing, then the person's fish_complete_path.

set -q argv[2]; and set -g fish_complete_path $argv[2..-1]
test -O "$argv[1]"; and source $argv[1]

# The function that is missing here may be one that the live shell has.
function fish_command_not_found
    set -g _ghostline_missed 1
end

# It keeps a newline in a file's name from ending the match. fish has it since 3.4.
complete --escape --do-complete='true ' &>/dev/null; and set -g _ghostline_escape --escape

function _ghostline_answer -a question
    set -l words (string split \t -- $question)
    set -gx PATH (string split : -- $words[2])
    set -gx _GHOSTLINE_MAY $words[3]
    builtin cd -- $words[1]; or return
    set -e words[1..3]
    set -l name (string replace -r '.*/' '' -- $words[1])
    # This loads the command's file of completions, if it has one.
    set -l matches (complete $_ghostline_escape --do-complete="$words")
    complete --command $name | string length -q; or printf '\0d\0'
    set -q matches[1]; and printf "\0w$_ghostline_escape\x1f%s\0" (string replace \t \x1f -- $matches)
    set -q _ghostline_missed; and printf '\0h\0'
    set -e _ghostline_missed
end

function _ghostline_apply -a settings
    for setting in (string split \x1e -- $settings)
        eval $setting
    end
end

# fish's builtins cannot reach fd 3, so programs do it for them.
set -l real_path (string split : -- "$_GHOSTLINE_PATH") $PATH
set -l head (PATH=$real_path command -s head)
set -l cat (PATH=$real_path command -s cat)
while set -l request ($head -n 1 <&3); and set -q request[1]
    begin
        switch $request
            case 's*'
                _ghostline_apply (string sub -s 2 -- $request)
            case 'q*'
                _ghostline_answer (string sub -s 2 -- $request)
        end
        printf '\0e\0'
    end | $cat >&3
end
