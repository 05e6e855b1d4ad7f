# Tells the proxy about prompts and commands, and edits the line when it asks.
# Sourced once, at the first prompt. docs/shell-internals.md describes the marks.

source bridge/share.nu

def _ghostline_marked [...fields] {
    let encoded = $fields | each { into string | url encode --all }
    [$"\e]7707;($env._ghostline.token)" ...$encoded] | str join ';' | $in + "\a"
}

def _ghostline_mark [...fields] {
    _ghostline_marked ...$fields | save --append /dev/tty
}

# A cleaner of temporary files may have taken the folder, and another user may have made one of that name.
# nushell's own `ls` could tell, but people often make that name an alias of another program.
def _ghostline_owns [path: string] {
    ($path | path exists) and ('' | ^/bin/sh -c 'test -O "$0"' $path | complete).exit_code == 0
}

# A write past `ulimit -f` would kill the shell.
def _ghostline_save [name: string] {
    let text = $in
    let blocks = (ulimit --file-size).0.soft
    if (_ghostline_owns $env._ghostline.session) and ($blocks == unlimited or ($blocks | into int) * 512 > ($text | str length)) {
        $text | save --force --raw ($env._ghostline.session | path join $name)
    }
}

def _ghostline_names [] {
    let commands = scope commands
    let definitions = $"completions.($nu.pid)"
    try { _ghostline_definitions $commands | _ghostline_save $definitions }
    let named = {|types| $commands | where type in $types | get name | split column ' ' first | get first | uniq }
    {
        functions: (do $named [custom])
        builtins: (do $named [built-in keyword plugin])
        completed: (do $named [custom built-in keyword plugin external] | append (if $env.config.completions.external.completer? != null { '' }))
        shared: [($env._ghostline.session | path join $definitions) $env._ghostline.prompts]
    }
}

# The proxy cannot read SQLite, so it gets a copy of the newest lines, and later ones as they run.
def _ghostline_history [file: string] {
    if not $nu.history-enabled or $env.config.history.max_size == 0 { return ["\u{1}unsaved-history"] }
    if $env.config.history.file_format == plaintext { return ["\u{1}history-file" $nu.history-path] }
    try {
        open $nu.history-path | query db 'select command_line from history order by id desc limit 5000'
        | get command_line | reverse | str join (char nul) | _ghostline_save $"($file).history"
    }
    ["\u{1}history-copy" $file]
}

def _ghostline_state [] {
    let exported = $env | items {|name, value|
        match ($value | describe --no-collect) {
            'string' => [$name $value]
            'list<string>' if $name == PATH => [$name ($value | str join ':')]
            _ => []
        }
    } | flatten
    let inserting = if $env.config.edit_mode == emacs { 'emacs' } else { $"($env.config.edit_mode)_insert" }
    [
        "\u{1}env" ...$exported
        "\u{1}aliases" ...(scope aliases | each { [$in.name $in.expansion] } | flatten)
        "\u{1}functions" ...$env._ghostline.names.functions
        "\u{1}builtins" ...$env._ghostline.names.builtins
        "\u{1}own-completions" ...$env._ghostline.names.shared
        "\u{1}completed" ...$env._ghostline.names.completed
        ...$env._ghostline.history
        "\u{1}features" (if $env.config.show_hints? == false { 'no-grey-text' } else { 'grey-text' })
        "\u{1}bindings" ...($env.config.keybindings | where ($it.mode | to nuon) =~ $inserting | each { $"($in.modifier)-($in.keycode) ($in.event | to nuon)" })
        "\u{1}keymap" $env.config.edit_mode
        "\u{1}end" ''
    ] | str join (char nul)
}

# The old text before and after the cursor, then the new. Empty if the proxy is only asking.
def _ghostline_request [] {
    let file = $env._ghostline.session | path join edit
    try { if (_ghostline_owns $file) { open --raw $file | decode utf-8 | split row (char nul) } } | default []
}

# The one row of a menu that nushell accepts unseen. That is one step to undo, and runs no hook. A menu sees only
# the text before the cursor, and can leave the cursor only at the end of what it puts in.
def _ghostline_row [before: string, end: int] {
    match (_ghostline_request) {
        [$old_before $old_after $new_before $new_after ..] if $old_before == $before and ($old_after | str ends-with $new_after) => {
            _ghostline_mark answer $new_before $new_after
            let taken = ($old_after | encode utf-8 | bytes length) - ($new_after | encode utf-8 | bytes length)
            [{value: $new_before span: {start: 0 end: ($end + $taken)}}]
        }
        _ => {
            _ghostline_mark answer $before
            [{value: '' span: {start: $end end: $end}}]
        }
    }
}

# For when `completions.quick` and `partial` are off, and the menu would stay open. It runs as a command, so the prompt
# is worked out again. On the window's last row, nushell 0.115 then also starts a new line.
def _ghostline_edit [] {
    let characters = commandline | split chars --grapheme-clusters
    let cursor = commandline get-cursor
    let line = [($characters | first $cursor | str join) ($characters | skip $cursor | str join)]
    match (_ghostline_request) {
        [$old_before $old_after $before $after ..] if [$old_before $old_after] == $line => {
            commandline edit --replace ($before + $after)
            commandline set-cursor ($before | str length --grapheme-clusters)
            _ghostline_mark answer $before $after
        }
        _ => { _ghostline_mark answer ...$line }
    }
}

# Runs at every prompt, since a theme or a hook may set an indicator anew. A closure is not handed to programs.
def --env _ghostline_attach [] {
    for indicator in [[name fallback]; [PROMPT_INDICATOR '> '] [PROMPT_INDICATOR_VI_INSERT ': '] [PROMPT_MULTILINE_INDICATOR '::: ']] {
        let own = if $indicator.name in $env { $env | get $indicator.name } else { $indicator.fallback }
        let is_closure = ($own | describe) == closure
        if $is_closure and (view source $own) =~ _ghostline_marked { continue }
        load-env {($indicator.name): {|| [(if $is_closure { do $own } else { $own }) (_ghostline_marked input)] | str join }}
    }
    let event = match $env.config.completions {
        {quick: true} => { {send: menu name: ghostline} }
        # This setting fills the menu at once, and moving on in a menu of one row accepts it.
        {partial: true} => { [{send: menu name: ghostline} {send: menunext}] }
        _ => { {send: executehostcommand cmd: _ghostline_edit} }
    }
    # A nushell before 0.115 rejects the names of helix's modes.
    let helix = if $env.config.edit_mode == helix { [helix_insert helix_normal helix_select] } else { [] }
    let modes = [emacs vi_insert vi_normal ...$helix]
    if ($env.config.keybindings | where name? == ghostline | select mode event) == [{mode: $modes event: $event}] { return }
    $env.config.keybindings = $env.config.keybindings | where name? != ghostline | append {
        name: ghostline modifier: control_alt_shift keycode: f12 mode: $modes event: $event
    }
    # Straight after an accept, Ctrl+/ is the shell's undo. It arrives as Ctrl+7, and nushell leaves it unbound.
    if ($env.config.keybindings | where modifier == control and keycode == char_7 | is-empty) {
        $env.config.keybindings ++= [{name: ghostline_undo modifier: control keycode: char_7 mode: [emacs vi_insert] event: {edit: undo}}]
    }
    $env.config.menus = $env.config.menus | where name != ghostline | append {
        name: ghostline only_buffer_difference: false marker: '' type: {layout: columnar} style: {}
        source: {|before, end| _ghostline_row $before $end }
    }
}

def --env _ghostline_prompt [] {
    if $env._ghostline.editing {
        $env._ghostline.editing = false
        return
    }
    let status = $env.LAST_EXIT_CODE? | default 0
    _ghostline_attach
    $env._ghostline.prompts += 1
    if $env._ghostline.names == null { $env._ghostline.names = _ghostline_names }
    let file = $"($nu.pid).($env._ghostline.prompts)"
    if $env._ghostline.history == null { $env._ghostline.history = _ghostline_history $file }
    try { _ghostline_state | _ghostline_save $file }
    let marked = if $env.config.shell_integration.osc133 { 'marked' } else { '' }
    _ghostline_mark prompt nu $nu.pid $status $env.PWD $file $marked
}

def --env _ghostline_command [] {
    let line = commandline
    $env._ghostline.editing = $line == _ghostline_edit
    if $env._ghostline.editing { return }
    _ghostline_mark command ($line | str substring --grapheme-clusters ..4095)
    # Listing the commands takes some 25 ms, so it is done only after a line that may have changed them.
    if $line =~ '\b(def|use|source|overlay|hide|plugin|extern|completer)\b' { $env._ghostline.names = null }
    if $line =~ 'history' { $env._ghostline.history = null }
}

# A record is not handed to programs either. Each hook fails silently, and leaves a plain shell.
try {
    $env.config.hooks.pre_prompt = $env.config.hooks.pre_prompt | where ($it | describe) != string or $it !~ _ghostline_load
    $env._ghostline = {
        token: $env._GHOSTLINE_TOKEN session: $env.GHOSTLINE_SESSION prompts: 0 editing: false names: null history: null
    }
    $env.config.hooks.pre_prompt = $env.config.hooks.pre_prompt | append {|| try { _ghostline_prompt } }
    $env.config.hooks.pre_execution = $env.config.hooks.pre_execution? | default [] | append {|| try { _ghostline_command } }
    _ghostline_prompt
}
