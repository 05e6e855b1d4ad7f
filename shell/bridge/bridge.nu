# Answers questions from the signatures of nushell's commands, and from the person's completers.
# src/second-shell/process.ts describes the exchange on fd 3. The argument is the file that share.nu made, or empty.

def match-record [text, description] {
    $"w\u{1f}($text)\u{1f}($description | default '' | lines | get 0? | default '')"
}

# A completer runs in a nushell of its own. One that needs more of the live shell than its source fails there.
def run-completer [code: string, arguments: list] {
    let call = [$code ...($arguments | each { to nuon }) '| to json'] | str join ' '
    let result = ^$nu.current-exe --no-config-file --commands $call | complete
    if $result.exit_code != 0 { return [h] }
    let answer = $result.stdout | from json
    if $answer == null { return [d] }
    let matches = if ($answer | describe) starts-with record { $answer.completions } else { $answer }
    $matches | each {|match|
        let entry = if ($match | describe) starts-with record { $match } else { {value: $match} }
        match-record ($entry.value | into string | str trim | str replace --regex '^(["`\x27])(.*)["`\x27]$' '$2') $entry.description?
    }
}

def ask-external [own, words] {
    if $own.external? == null { [d] } else { run-completer $"do ($own.external)" [$words] }
}

# The parameter that the last word is for: a flag's value, or the next positional one.
def parameter-at [parameters, arguments] {
    mut waiting: any = null
    mut position = 0
    for word in $arguments {
        if $waiting != null { $waiting = null } else if $word starts-with '-' {
            $waiting = $parameters | where parameter_type == named and ($word in [$"--($it.parameter_name)" $"-($it.short_flag)"]) | get 0?
        } else { $position += 1 }
    }
    let positional = $parameters | where parameter_type == positional | skip $position
    [$waiting ...$positional ...($parameters | where parameter_type == rest)] | compact | get 0?
}

def ask-function [name, own, arguments] {
    let completer = $own.sources | where name == $name | get 0?
    if $completer == null { return [h] }
    run-completer $"($own.sources.source | str join "\n")\n($name)" ($arguments | first $completer.arity)
}

# The completer that `@complete` names, which gets the words as the external one does.
def ask-command-wide [name, own, words] {
    if $name == external { ask-external $own $words } else { ask-function $name $own [$words] }
}

def values-for [parameter, own, words] {
    let completion = $parameter.completion?
    if ($completion | describe) starts-with list { return ($completion | each { match-record $in null }) }
    let line = $words | str join ' '
    ask-function $completion $own [$line ($line | str length)]
}

def answer [commands, own, words] {
    let finished = $words | drop
    let start = $finished | str join ' ' | $in + ' '
    let subcommands = $commands | where name starts-with $start | each {|command|
        match-record ($command.name | str replace $start '' | split row ' ' | first) $command.description
    }
    let command = $commands | where ($start starts-with $"($it.name) ") | sort-by { $in.name | str length } | reverse | get 0?
    if $command == null { return (if ($subcommands | is-empty) { ask-external $own $words } else { $subcommands }) }

    let parameters = $command.signatures | values | first
    let length = $command.name | split row ' ' | length
    let wide = {|| if $command.completer? != null { ask-command-wide $command.completer $own ([$command.name] ++ ($words | skip $length)) } else { [] } }
    if ($words | last) starts-with '-' {
        return ($parameters | where parameter_type in [switch named] | each {|flag|
            [
                (if ($flag.parameter_name | is-not-empty) { match-record $"--($flag.parameter_name)" $flag.description })
                (if $flag.short_flag != null { match-record $"-($flag.short_flag)" $flag.description })
            ] | compact
        } | flatten | append (do $wide | where $it != d))
    }
    let parameter = parameter-at $parameters ($finished | skip $length)
    if ($parameter.completion? | is-not-empty) { return [...$subcommands ...(values-for $parameter $own $words)] }
    if $command.completer? != null { return [...$subcommands ...(do $wide)] }
    if ($subcommands | is-not-empty) { $subcommands } else if $command.type == external { ask-external $own $words } else { [d] }
}

def main [definitions: string] {
    let own = try { open --raw $definitions | from json } catch { {commands: [] sources: []} }
    let builtins = scope commands | where type in [built-in keyword] | select name description signatures type
    let commands = $builtins | append $own.commands
    loop {
        # nushell cannot reach fd 3, so sh does it.
        let request = ^/bin/sh -c 'IFS= read -r line <&3 && printf %s "$line"'
        let fields = $request | str substring 1.. | split row "\t"
        let records = if $request starts-with q {
            try {
                # The second cd keeps the folder of an earlier question out of OLDPWD.
                cd $fields.0; cd .
                with-env {PATH: ($fields.1 | split row ':'), _GHOSTLINE_MAY: $fields.2} { answer $commands $own ($fields | skip 3 | str replace --all '\ ' ' ') }
            } catch { [h] }
        } else { [] }
        [...$records e ''] | str join (char nul) | ^/bin/sh -c 'PATH=/bin:/usr/bin:$_GHOSTLINE_PATH exec cat >&3'
    }
}
