# Sourced by the live shell whenever its number of completions changes. Saves those that were defined in it, as by
# `source <(tool completion zsh)`, for bridge.zsh, which would find only the ones on fpath.

typeset -gi _ghostline_shared=${#_comps}
() {
  local -a used=($_comps ${=_comps[(R)_bash_complete *]}) defined=(${(k)functions_source[(R)?*]}) files names
  local name
  for name in ${defined:*used}; do
    # One in a file of its own name was autoloaded.
    [[ ${functions_source[$name]:t} == ($name|bashcompinit) ]] && continue
    names+=($name) files+=($functions_source[$name])
  done
  # Their helpers come from the same files.
  for name in ${(u)files}; do names+=(${(M)${(k)functions_source[(R)${(b)name}]}:#_*}); done
  # One typed at a prompt has no file, and neither has one that is yet to be autoloaded.
  ((_ghostline_prompts > 1)) && for name in ${(M)${(k)functions_source[(R)]}:#_*}; do
    [[ $functions[$name] == 'builtin autoload '* ]] || names+=($name)
  done
  (($#names)) && builtin functions -- ${(u)names}
  builtin print -r -- "_services+=(" ${(qkv)_services} ")"
  # As lines, since quoting two thousand names takes twice as long, and the prompt is waiting.
  builtin print -rl -- "_gl_pairs=\$(<<'END'" ${(kv)_comps} END ")" '_comps+=(${(f)_gl_pairs})'
} >|$_ghostline_session/completions.zsh
