# Answers questions with zsh's completion system. src/suggest/bridge/process.ts describes the exchange on fd 3.
# Arguments: the completion dump, then the person's fpath.

_ghostline_dump=$1
shift
(( $# )) && fpath=("$@")
typeset _ghostline_folder= _ghostline_own=

if [[ -n $_GHOSTLINE_ASK_RC ]] && _ghostline_folder=$(mktemp -d); then
  $_GHOSTLINE_ASK_RC -i +m -c 'emulate -R zsh; _ghostline_session=$1; source $2; print -rl -- ${(M)fpath:#/*} >$1/fpath' \
    zsh $_ghostline_folder ${ZSH_SCRIPT:h}/share.zsh 3>&-
  [[ -s $_ghostline_folder/fpath ]] && fpath=(${(f)"$(<$_ghostline_folder/fpath)"})
  _GHOSTLINE_SHARED=$_ghostline_folder/completions.zsh
fi
[[ -O $_GHOSTLINE_SHARED ]] && _ghostline_own=$(<$_GHOSTLINE_SHARED)
[[ -n $_ghostline_folder ]] && rm -r -- $_ghostline_folder

# Stands in for the builtin, to report each match as a whole word with its description.
compadd() {
  local -A _gl_option
  local -a _gl_arguments=("$@") _gl_matches _gl_shown
  local _gl_letters _gl_letter _gl_match _gl_flags _gl_description _gl_suffix _gl_start
  local -i _gl_index

  while [[ $1 == -?* && $1 != -- ]]; do
    _gl_letters=${1#-}
    shift
    while [[ -n $_gl_letters ]]; do
      _gl_letter=${_gl_letters[1]} _gl_letters=${_gl_letters[2,-1]}
      if [[ $_gl_letter == o ]]; then
        [[ -z $_gl_letters && $1 == (match|nosort|numeric|reverse)(|,*) ]] && shift
        [[ $_gl_letters == (match|nosort|numeric|reverse)* ]] && _gl_letters=
      elif [[ $_gl_letter == [PSpsiIWdJVXxrRDOAFME] ]]; then
        [[ -n $_gl_letters ]] || { _gl_letters=$1; (( $# )) && shift }
        # As in the builtin, the first value of an option is the one that counts.
        (( $+_gl_option[$_gl_letter] )) || _gl_option[$_gl_letter]=$_gl_letters
        _gl_letters=
      else
        _gl_option[$_gl_letter]=1
      fi
    done
  done

  # With -O, -A or -D the caller only filters a list, and offers nothing.
  if (( ! ($+_gl_option[O] + $+_gl_option[A] + $+_gl_option[D]) )); then
    [[ $_gl_option[d] == [[:IDENT:]]## ]] && _gl_shown=("${(@P)_gl_option[d]}")
    builtin compadd -O _gl_matches -D _gl_shown "${_gl_arguments[@]}"

    _gl_suffix=$_gl_option[S]
    (( $+_gl_option[f] )) && _gl_flags+=f
    [[ $+_gl_option[S] == 1 && $_gl_suffix != *' ' ]] && _gl_flags+=p
    # A list's comma would be taken back by the next key.
    [[ $_gl_suffix == ,* ]] && _gl_suffix=
    _gl_start=${(Q)_gl_option[i]}${(Q)_gl_option[P]}${(Q)_gl_option[p]}
    (( $+_gl_option[U] )) || _gl_start=${(Q)IPREFIX}$_gl_start

    for _gl_match in "${_gl_matches[@]}"; do
      _gl_description=${_gl_shown[++_gl_index]}
      [[ $_gl_description == *' -- '* ]] && _gl_description=${_gl_description#* -- } || _gl_description=
      (( $+_gl_option[Q] )) && _gl_match=${(Q)_gl_match}
      builtin print -rNu3 -- \
        "w$_gl_flags"$'\x1f'"$_gl_start$_gl_match${(Q)_gl_option[s]}${(Q)_gl_suffix%% #}"$'\x1f'"$_gl_description"
    done
  fi
  builtin compadd "${_gl_arguments[@]}"
}

_ghostline_complete() {
  # Otherwise zsh would complete the value of a variable, and not a command line.
  unset 'compstate[vared]'
  _main_complete _complete
  compstate[insert]= compstate[list]=
}

_ghostline_serve() {
  local _gl_question
  local -a _gl_words
  while IFS= read -ru3 _gl_question; do
    _gl_words=("${(@ps:\t:)_gl_question}")
    # The default, for a command with no definition, is files. ghostline lists those itself.
    if [[ -n $_comps[${_gl_words[1]:t}]${_patcomps[(K)${_gl_words[1]:t}]}${_postpatcomps[(K)${_gl_words[1]:t}]} ]]; then
      BUFFER=${(j: :)_gl_words}
      CURSOR=$#BUFFER
      { zle _ghostline_complete } always { TRY_BLOCK_ERROR=0 }
    fi
    builtin print -rNu3 e
  done
  exit
}

# Completion runs only inside the line editor, and that needs a terminal: zpty gives it one.
_ghostline_edit() {
  zmodload zsh/system
  builtin print -rNu3 "g$sysparams[pid]"
  autoload -Uz compinit
  compinit -i -d $_ghostline_dump
  autoload -Uz bashcompinit && bashcompinit
  eval "$_ghostline_own"
  zstyle ':completion:*' list-grouped false
  zstyle ':completion:*' use-cache false
  # Only an interactive zsh lists the users.
  zstyle -e ':completion:*' users 'reply=($(zsh -fi +m -c "print -r -- \${(k)userdirs}" </dev/null))'
  zle -C _ghostline_complete complete-word _ghostline_complete
  zle -N zle-line-init _ghostline_serve
  # Descriptions are cut to the terminal's width.
  stty columns 400 rows 50
  COLUMNS=400
  local _gl_line
  vared _gl_line
}

zmodload zsh/zpty || exit
zpty editor _ghostline_edit
zpty -r editor >/dev/null
