# Describes the completions that were defined in the live shell, for bridge.nu, which reads no config.
# nushell cannot call a function by a name that it learns while running, so completers go as their source.

def _ghostline_definitions [commands] {
    let own = $commands | where type in [custom external plugin] and name !~ '^_ghostline' | each {|command|
        # `@complete` gives a completer for the whole command: the id of a function, or `external`.
        let wide = $command.complete?
        let completer = if ($wide | describe) == int { $commands | where decl_id == $wide | get 0?.name } else { $wide }
        $command | select name description signatures type | insert completer $completer
    }
    let named = $own | each {|command| $command.signatures | values | flatten | get completion? | append $command.completer }
    | flatten | where ($it | describe) == string
    let sources = $own | where name in $named or name starts-with nu-complete | each {|command|
        let arity = $command.signatures | values | first | where parameter_type == positional | length
        try { {name: $command.name arity: $arity source: (view source $command.name)} }
    }
    let external = $env.config.completions.external
    let completer = if $external.enable and $external.completer? != null { view source $external.completer }
    {commands: $own sources: $sources external: $completer} | to json --raw
}
