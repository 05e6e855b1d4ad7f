# Takes the hooks along when this zsh starts another shell, as follow.bash explains. It is put around .zshenv on a host.

typeset -g _ghostline_remote=1 _ghostline_folder=$GHOSTLINE_SESSION _ghostline_stand_in= _ghostline_rc_ended=

_ghostline_is_shell() {
  [[ -f $_ghostline_folder/bin/${1:t} && -O $_ghostline_folder ]] && builtin whence -p -- "$1" >/dev/null
}

_ghostline_unfollow() {
  { [[ -z $_ghostline_stand_in ]] || builtin unfunction -- "$_ghostline_stand_in"; _ghostline_stand_in= } 2>/dev/null
}

_ghostline_start_shell() {
  _ghostline_unfollow
  if [[ $1 != exec ]]; then
    command sh "$_ghostline_folder/start-shell" "$@"
  elif [[ $2 == -l ]] && _ghostline_is_shell "${3-}"; then
    builtin exec sh "$_ghostline_folder/start-shell" "$3" -l "${@:4}"
  elif _ghostline_is_shell "$2"; then
    builtin exec sh "$_ghostline_folder/start-shell" "${@:2}"
  else
    builtin exec "${@:2}"
  fi
}

# zsh shows a whole list at once, and a shell is the last command of one. The third argument is the list's text.
_ghostline_follow() {
  { emulate -L zsh; set +x } 2>/dev/null
  _ghostline_unfollow
  local last=${3##*($'\n'|;|&&|\|\|)}
  [[ $last == *(exec|sh|nu|SHELL)* && $last != *[\<\>]* ]] || return 0
  local -a words=(${(z)last})
  while [[ $words[1] == *=* ]]; do shift words; done
  local word=${${(Q)words[1]}/#%\$SHELL/$SHELL}
  # An earlier command of the list, such as `which zsh`, must not meet the function.
  [[ ${3%$last} != *${word:t}* && -z ${functions[$word]-} ]] || return 0
  if [[ $word == exec ]]; then
    (($#words > 1)) || return 0
  else
    [[ -z ${words[2,-1]:#-*} ]] && _ghostline_is_shell "$word" || return 0
  fi
  _ghostline_stand_in=$word
  functions[$word]="_ghostline_start_shell ${(qq)word} \"\$@\""
}

_ghostline_follow_prompts() {
  _ghostline_rc_ended=1
  preexec_functions+=(_ghostline_follow)
  precmd_functions=(_ghostline_unfollow $precmd_functions)
}

# The trap removes itself, so that it never removes one of the person's. The `:` is there to fire it.
if [[ -e $_ghostline_folder/watch-rc ]]; then
  trap 'if [[ -n $_ghostline_rc_ended ]]; then trap - DEBUG; else _ghostline_follow "" "" "$ZSH_DEBUG_CMD"; fi' DEBUG
fi
zmodload zsh/sched 2>/dev/null && sched +0 '_ghostline_follow_prompts; :'

: SCRIPT
