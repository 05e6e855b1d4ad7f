# Describes the completions that were defined in the live shell, for bridge.nu, which reads no config.
# nushell cannot call a function by a name that it learns while running, so completers go as their source.

def _ghostline_definitions [commands] {
    let own = $commands | where type in [custom external plugin] and name !~ '^_ghostline' | select name description signatures type
    let named = $own | each { $in.signatures | values | flatten | get completion? } | flatten | where ($it | describe) == string
    let sources = $own | where name in $named or name starts-with nu-complete | each {|command|
        let arity = $command.signatures | values | first | where parameter_type == positional | length
        try { {name: $command.name arity: $arity source: (view source $command.name)} }
    }
    let external = $env.config.completions.external
    let completer = if $external.enable and $external.completer? != null { view source $external.completer }
    {commands: $own sources: $sources external: $completer} | to json --raw
}
