# `ghostline` starts nushell with this file, after the person's config. nushell's language changes often, and a
# file that it cannot parse would print an error in every tab. So the hooks load only if this nushell accepts them.

if $env.FILE_PWD? != null and (nu-check ($env.FILE_PWD | path join hooks.nu)) {
    # `source` needs its path while parsing, and a hook that is a string is parsed when it runs.
    $env.config.hooks.pre_prompt = ($env.config.hooks.pre_prompt? | default [] | append (
        $"source ($env.FILE_PWD | path join hooks.nu | to nuon) # _ghostline_load"
    ))
}
