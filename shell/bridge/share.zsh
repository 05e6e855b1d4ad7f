# Part of the live shell's hooks. Hands over what bridge.zsh cannot find on fpath: the completions that were
# defined in this shell, as by `source <(tool completion zsh)`, and the variables and styles that they read.

typeset -gi _ghostline_shares=0
typeset -g _ghostline_shared=0

_ghostline_print_definitions() {
  local -a used=($_comps $_patcomps $_postpatcomps ${=_comps[(R)_bash_complete *]}) files names
  local -a defined=(${(k)functions_source[(R)?*]})
  local name
  # compctl names its functions after -K, -y and the like.
  zmodload -e zsh/compctl && used+=(${=$(builtin compctl -L)})
  for name in ${defined:*used}; do
    # One in a file of its own name was autoloaded.
    [[ ${functions_source[$name]:t} == ($name|bashcompinit) ]] && continue
    names+=($name) files+=($functions_source[$name])
  done
  # Their helpers come from the same files.
  for name in ${(u)files}; do names+=(${(k)functions_source[(R)${(b)name}]}); done
  # One typed at a prompt has no file, and neither has one that is yet to be autoloaded.
  ((_ghostline_prompts > 1)) && for name in ${(k)functions_source[(R)]}; do
    [[ $functions[$name] == 'builtin autoload '* ]] || names+=($name)
  done
  names=(${(u)names:#(_ghostline*|command_not_found_handler|TRAP*|chpwd|precmd|preexec|zshexit)})
  (($#names)) && builtin functions -- $names
  # Scripts autoload helpers as they are sourced: clap's do so with is-at-least.
  for name in ${${(k)functions_source}:#_*}; do
    [[ ${functions_source[$name]:t} == (|$name) && $names[(Ie)$name] == 0 ]] || continue
    builtin print -r -- "autoload -U -- ${(q)name}"
    names+=($name)
  done
  builtin print -r -- "_ghostline_own_functions=(" ${(q)names} ")"
  (($#_comps)) || return 0
  builtin print -r -- "_ghostline_has_compinit=1 _services+=(" ${(qkv)_services} ")" \
    "_patcomps=(" ${(qkv)_patcomps} ") _postpatcomps=(" ${(qkv)_postpatcomps} ")"
  # As lines, since quoting two thousand names takes twice as long, and the prompt is waiting.
  builtin print -rl -- "_gl_pairs=\$(<<'END'" ${(kv)_comps} END ")" '_comps=(${(f)_gl_pairs})'
}

_ghostline_print_settings() {
  # Prompts and highlighters keep hundreds of variables, and the prompt would wait for them.
  local -a _ghostline_names=(${${(k)parameters[(R)(scalar|integer|array|association)(|-unique)]}:#(#i)_#(p9k|powerlevel|zsh_|fast_)*})
  # These describe this shell, and the second one has its own.
  _ghostline_names=(${_ghostline_names:#(TTY|signals|zle_*|comp(pre|post)funcs|_(comp_|lastcomp|ghostline|gl_)*)})
  local _ghostline_name
  # Completion functions keep caches of thousands of packages under such names.
  for _ghostline_name in ${(M)_ghostline_names:#_*}; do
    ((${#${(P)_ghostline_name}} < 200)) || _ghostline_names[(Ie)$_ghostline_name]=()
  done
  (($#_ghostline_names)) && builtin typeset -p -- $_ghostline_names
  builtin print -rl -- "cdpath=(${(j: :)${(@q)cdpath}})" "fignore=(${(j: :)${(@q)fignore}})" "dirstack=(${(j: :)${(@q)dirstack}})"
  builtin hash -dL
  # Asking would load these modules.
  zmodload -e zsh/zutil && builtin zstyle -L ':completion*'
  zmodload -e zsh/compctl && builtin compctl -L
  return 0
}

# Whether the last command may have changed what Tab does. Without compinit or compctl, Tab knows only files.
_ghostline_may_have_defined() {
  [[ $_ghostline_prompts != 1 && $history[$((HISTCMD - 1))] == (*(compdef|compctl|source\ |eval\ |\(\)|function\ )*|(|* ). *) ]] || return
  (($#_comps || _ghostline_shares)) && return
  # The first Tab loads the module too, with these three lines.
  zmodload -e zsh/compctl && [[ -n ${${(f)"$(builtin compctl -L)"}:#compctl -(C -c -tn|D -f -tn|T)} ]]
}

# Prints three fields for the state file: the file of definitions, its version, and the settings.
# Variables may hold secrets, so they go this way, and not into a file that stays.
_ghostline_share() {
  emulate -L zsh -o extended_glob
  local _ghostline_definitions=$_ghostline_session/completions.$$ _ghostline_now=$#_comps
  # Before the first prompt, only a use of compctl loads its module.
  ((!_ghostline_now && _ghostline_prompts == 1)) && zmodload -e zsh/compctl && _ghostline_now=compctl
  if [[ $_ghostline_now != ($_ghostline_shared|0) ]] || { ((_ghostline_shares)) && [[ ! -e $_ghostline_definitions ]] } ||
    _ghostline_may_have_defined; then
    _ghostline_shared=$_ghostline_now
    _ghostline_print_definitions >|$_ghostline_definitions
    ((++_ghostline_shares))
  fi
  builtin print -rN -- $_ghostline_definitions $_ghostline_shares
  _ghostline_print_settings
  builtin print -rN -- ''
}
