# `ghostline` starts elvish with this file in place of rc.elv. It loads the hooks, and then runs that file.
# An error's trace quotes each statement that it passes through, so these are short.

fn -ghostline-rc {
  use path
  use runtime
  if (and $runtime:rc-path (path:is-regular &follow-symlink $runtime:rc-path)) { slurp <$runtime:rc-path } else { put '' }
}
fn -ghostline-keep {|names| edit:add-vars (keys $names | each {|name| put [$name $names[$name]] } | make-map) }

# Hooks that this elvish cannot run leave a plain shell.
fn -ghostline-hooks {
  use path
  nop ?(eval &ns=(ns [&]) (slurp <(path:dir (src)[name])/hooks.elv))
}

-ghostline-hooks
eval &ns=(ns [&]) &on-end=$-ghostline-keep~ (-ghostline-rc)
