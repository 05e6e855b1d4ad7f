# `ghostline` starts elvish with this file in place of rc.elv. It runs that file, and then the hooks.

{
  use path
  use runtime
  var names = (ns [&])
  var failure = $ok
  if (and $runtime:rc-path (path:is-regular &follow-symlink $runtime:rc-path)) {
    set failure = ?(eval &ns=(ns [&]) &on-end={|defined| set names = $defined } (slurp <$runtime:rc-path))
  }
  edit:add-vars (keys $names | each {|name| put [$name $names[$name]] } | make-map)
  if (not $failure) { show $failure >&2 }

  # Hooks that this elvish cannot run leave a plain shell.
  if (has-env _GHOSTLINE_PROTOCOL) {
    nop ?(eval &ns=(ns [&rc-names=$names]) (slurp <(path:dir (src)[name])/hooks.elv))
  }
}
