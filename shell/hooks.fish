# Tells the proxy about prompts and commands, and edits the line when it asks.
# docs/shell-internals.md describes the marks.

set -q _GHOSTLINE_TOKEN; and not set -q _ghostline_prefix; or return 0

set -g _ghostline_prefix \e"]7707;$_GHOSTLINE_TOKEN"
set -g _ghostline_session $GHOSTLINE_SESSION
set -g _ghostline_states 0
set -g _ghostline_status 0
set -g _ghostline_aliases_stale 1

function _ghostline_mark
    set -l fields (string escape --style=url -- $argv)
    printf '%s\a' (string join ';' -- $_ghostline_prefix $fields) >/dev/tty
end

# `alias` would load every function to list them, so read what they wrap instead.
function _ghostline_read_aliases
    set -g _ghostline_aliases
    for file in $__fish_config_dir/functions/*.fish
        string match -qr -- "--description .alias " <$file; and functions -q (string replace -r '.*/(.*)\.fish$' '$1' -- $file)
    end
    complete | string replace -rf '^complete (?:-c |--command )?(\S+) --wraps ' '$1 ' | while read -lat words
        functions -q -- $words[1]; and set -a _ghostline_aliases $words[1] "$words[2]"
    end
    abbr --show | string match -rv -- ' --(function|regex|command|set-cursor)' | while read -lat words
        set -a _ghostline_aliases $words[-2..-1]
    end
    set -e _ghostline_aliases_stale
end

function _ghostline_write_state
    set -q _ghostline_aliases_stale; and _ghostline_read_aliases
    set -l _ghostline_env
    for _ghostline_name in (set -xn)
        set -a _ghostline_env $_ghostline_name "$$_ghostline_name"
    end
    set -l _ghostline_paths
    for _ghostline_name in (begin; set -gu; set -Uu; end | string replace -rf '^(?!fish_)([a-zA-Z]\w*) [\'"]?/.*' '$1')
        set -a _ghostline_paths "$_ghostline_name=$$_ghostline_name"
    end
    set -l _ghostline_features autocd grey-text
    test "$fish_autosuggestion_enabled" = 0; and set _ghostline_features[2] no-grey-text
    set -l _ghostline_history $__fish_user_data_dir/fish_history
    set -q fish_history; and set _ghostline_history $__fish_user_data_dir/"$fish_history"_history
    if test -n "$fish_private_mode"; or test "$_ghostline_history" = $__fish_user_data_dir/_history
        set _ghostline_history ''
    end
    # fish saves each line within moments. One that a function refused lingers in its memory, so then only the file tells.
    printf '\1unsaved-history\0'
    if test -z "$_ghostline_history"
        builtin history search --null --max 500
    else if not functions -q fish_should_add_to_history
        builtin history search --null --max 20
    end
    string join0 -- \x01env $_ghostline_env \x01aliases $_ghostline_aliases \x01history-file $_ghostline_history \
        \x01path-variables $_ghostline_paths \x01features $_ghostline_features \
        \x01cd-path "$CDPATH" \x01completion-path $fish_complete_path \x01keymap "$fish_key_bindings" \x01function-lines
    functions -n
    printf '\0\1builtin-lines\0'
    builtin -n
    printf '\0\1variable-lines\0'
    set -n
    printf '\0\1jobs\0'
    jobs -q; and jobs | string match -r '^\d+\t\d+'
    printf '\0\1bindings\0'
    bind --user -M (string match -qr 'vi|hybrid' -- "$fish_key_bindings"; and echo insert; or echo default) |
        string replace -r '^bind( -[Mm] \S+| -k)* ' ''
    printf '\0\1own-completions\0'
    set -q _ghostline_shares; and _ghostline_share
    printf '\1end\0'
end

# From 4.6 on, fish draws this variable after the prompt, and so after our mark.
function _ghostline_suffix_width
    test -n "$SHELL_PROMPT_SUFFIX"; and not string match -qr '^(3|4\.[0-5])\.' $version
    and string length --visible -- "$SHELL_PROMPT_SUFFIX" | string join ';'
end

# Runs at every prompt, since a theme or a re-read config.fish may define fish_prompt anew.
function _ghostline_attach
    functions -q fish_prompt; or return
    functions fish_prompt | string match -q '*_ghostline_prefix*'; and return
    # A theme may have wrapped our wrapper, so each copy gets a name of its own.
    set -l inner _ghostline_inner_prompt_$_ghostline_states
    functions -c fish_prompt $inner
    # Split and joined, because fish drops a prompt's last newline and the mark would keep it.
    echo "function fish_prompt
        set -l lines ($inner \$argv)
        set -q lines[2]; and printf '%s\n' \$lines[1..-2]
        printf '%s%s;input;%s\a' \"\$lines[-1]\" \$_ghostline_prefix (_ghostline_suffix_width)
    end" | source
end

# A write past `ulimit -f`, which is in kilobytes, would kill the shell.
function _ghostline_can_write
    test -O $_ghostline_session -a -w $_ghostline_session; and ulimit -f | string match -qr '^(unlimited|\d{5,})$'
end

# When the disk is full, fish reports a builtin's failed write on the terminal, wherever stderr goes.
set -g _ghostline_cat (command -s /bin/cat cat)[1]
function _ghostline_save
    $_ghostline_cat 2>/dev/null >$_ghostline_session/$argv[1]
end

function _ghostline_save_state
    set _ghostline_states (math $_ghostline_states + 1)
    _ghostline_can_write; and _ghostline_write_state 2>/dev/null | _ghostline_save $fish_pid.$_ghostline_states
end

function _ghostline_prompt
    _ghostline_save_state
    _ghostline_attach
    set -g _ghostline_editing 1
    _ghostline_mark prompt fish $fish_pid $_ghostline_status $PWD $fish_pid.$_ghostline_states "$_ghostline_abilities"
end

# A key may change the folder with no new prompt, as Alt+Left and fzf's Alt+C do.
function _ghostline_on_chdir --on-variable PWD
    set -q _ghostline_editing; and not status is-command-substitution; or return 0
    _ghostline_save_state
    _ghostline_mark state $PWD $fish_pid.$_ghostline_states
end

function _ghostline_preexec --on-event fish_preexec
    set -e _ghostline_editing
    _ghostline_mark command (string sub -l 4096 -- "$argv[1]" | string collect)
    string match -qr '\b(alias|abbr|source|functions?|funced)\b|(^|\s)\. ' -- "$argv[1]"; and set -g _ghostline_aliases_stale 1
end

function _ghostline_postexec --on-event fish_postexec
    set _ghostline_status $status
end

# Sets _ghostline_before and _ghostline_after. `commandline` ends its output with a newline of its own.
function _ghostline_read_line
    set -l text (string escape --style=url -- (commandline -b) | string join %0A)
    set -l whole (string unescape --style=url -- "$text." | string collect)
    set -l cursor (commandline -C)
    set -g _ghostline_before ''
    set -g _ghostline_after ''
    string match -qr -- "(?s)^(?<_ghostline_before>.{$cursor})(?<_ghostline_after>.*)\.\$" $whole
end

function _ghostline_report
    # Not `commandline -S`: in fish 3 it stays true for a key after a recalled line is edited.
    if commandline -P; or begin
            string match -qr 'vi|hybrid' -- "$fish_key_bindings"; and test "$fish_bind_mode" != insert
        end
        _ghostline_mark $argv[1]
    else
        _ghostline_read_line
        _ghostline_mark $argv[1] "$_ghostline_before" "$_ghostline_after"
    end
end

function _ghostline_edit
    if test -O $_ghostline_session/edit
        set -l request (string split0 <$_ghostline_session/edit)
        _ghostline_read_line
        if set -q request[4]; and test "$request[1]" = "$_ghostline_before"; and test "$request[2]" = "$_ghostline_after"
            commandline -r -- "$request[3]$request[4]"
            commandline -C (string length -- "$request[3]")
            _ghostline_read_line
            _ghostline_mark answer "$_ghostline_before" "$_ghostline_after"
            return
        end
    end
    _ghostline_report answer
end

if string match -q '3.*' $version
    set -g _ghostline_key \e'[24;8~'
    set -g _ghostline_abilities ''
else
    set -g _ghostline_key ctrl-alt-shift-f12
    # fish 4 marks its own prompts, and `commandline` is current inside a signal handler.
    set -g _ghostline_abilities marked,signal
    function _ghostline_on_signal --on-signal URG
        _ghostline_report line
    end
end

# Defined at the first prompt, so that the handler follows those of config.fish, direnv's among them.
function _ghostline_start --on-event fish_prompt
    # Another machine gets no copy: it has no second shell.
    set -l share (status dirname)/bridge/share.fish
    test -f $share; and source $share
    functions -e _ghostline_start
    for mode in default insert
        bind -M $mode $_ghostline_key _ghostline_edit
    end
    function _ghostline_on_prompt --on-event fish_prompt
        _ghostline_prompt
    end
    _ghostline_prompt
end
