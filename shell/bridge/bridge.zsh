# Answers questions with zsh's completion system. src/second-shell/process.ts describes the exchange on fd 3.
# Arguments: the live shell's file of definitions or nothing, the completion dump, then the person's fpath.

typeset _ghostline_definitions= _ghostline_dump=$2
[[ -O $1 ]] && _ghostline_definitions=$(<$1)
shift 2
(( $# )) && fpath=("$@")
set --

# Flags: `f` a file, `d` a folder, `p` no space follows, `r` zsh takes its suffix back if a space is typed next.
_ghostline_match() { builtin print -rNu3 -- "w$1"$'\x1f'"$_gl_outside$2"$'\x1f'"$3" }

# The function that is missing here may be one that the live shell has.
command_not_found_handler() {
  builtin print -rNu3 h
  return 127
}

# Stands in for the builtin, to report each match as a whole word with its description.
compadd() {
  local -A _gl_option
  local -a _gl_arguments=("$@") _gl_matches _gl_shown
  local _gl_letters _gl_letter _gl_match _gl_flags _gl_description _gl_suffix _gl_start _gl_kind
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

    _gl_suffix=${(Q)_gl_option[S]}
    [[ $+_gl_option[S] == 1 && $_gl_option[S] != *' ' ]] && _gl_flags+=p
    [[ -n $_gl_suffix && $+_gl_option[q]$+_gl_option[r]$+_gl_option[R] == *1* ]] && _gl_flags+=r
    _gl_start=${(Q)_gl_option[i]}${(Q)_gl_option[P]}${(Q)_gl_option[p]}
    (( $+_gl_option[U] )) || _gl_start=${(Q)IPREFIX}$_gl_start

    for _gl_match in "${_gl_matches[@]}"; do
      _gl_description=${_gl_shown[++_gl_index]} _gl_kind=
      [[ $_gl_description == *' -- '* ]] && _gl_description=${_gl_description#* -- } || _gl_description=
      (( $+_gl_option[Q] )) && _gl_match=${(Q)_gl_match}
      _gl_match+=${(Q)_gl_option[s]}
      if (( $+_gl_option[f] )); then
        [[ -d ${_gl_option[W]-${(Q)_gl_option[p]}}$_gl_match ]] && _gl_kind=d || _gl_kind=f
        [[ $_gl_kind$+_gl_option[S] == d0 ]] && _gl_match=${_gl_match%/}/
      fi
      _ghostline_match "$_gl_flags$_gl_kind" "$_gl_start$_gl_match${_gl_suffix%% #}" "$_gl_description"
    done
  fi
  builtin compadd "${_gl_arguments[@]}"
}

# Without list-grouped, _describe splits a list such as `(short:"a b")` at every space. So it gets arrays.
_ghostline_describe() {
  local -a _gl_passed
  local _gl_argument
  for _gl_argument; do
    if [[ $_gl_argument == \(*\) && $_gl_passed[-1] != -[A-Za-z] ]]; then
      eval "local -a _gl_list_$#_gl_passed; _gl_list_$#_gl_passed=$_gl_argument" && _gl_argument=_gl_list_$#_gl_passed
    fi
    _gl_passed+=("$_gl_argument")
  done
  _ghostline_real_describe "${_gl_passed[@]}"
}

_ghostline_complete() {
  # Otherwise zsh would complete the value of a variable, and not a command line.
  unset 'compstate[vared]'
  # In `export P=/bin:/us`, zsh completes the value, and its matches leave the name out.
  [[ $compstate[context] == value ]] && _gl_outside=${_gl_words[-1]%%=*}=
  _main_complete _complete _ignored
  compstate[insert]= compstate[list]=
}

# compctl adds its matches without compadd, so each is put on the line in turn, with its suffix, and read from there.
_ghostline_insert_compctl() {
  unset 'compstate[vared]'
  if (( _gl_index > 1 )) && [[ -n $compstate[old_list] ]]; then
    compstate[old_list]=keep
  else
    compcall
    _gl_found=$compstate[nmatches]
  fi
  compstate[insert]=$_gl_index compstate[list]=
}

_ghostline_ask_compctl() {
  local -i _gl_found=1 _gl_index
  local _gl_match _gl_flags _gl_before=${BUFFER%"$_gl_words[-1]"}
  for (( _gl_index = 1; _gl_index <= _gl_found; _gl_index++ )); do
    zle _ghostline_insert_compctl
    _gl_match=${BUFFER#"$_gl_before"} _gl_flags=
    [[ $_gl_match == */ ]] && _gl_flags=d
    (( _gl_found )) && _ghostline_match "$_gl_flags" "${(Q)${_gl_match% }}"
  done
}

_ghostline_answer() {
  local -a _gl_words=("${(@ps:\t:)1}")
  # The second cd keeps the folder of an earlier question out of OLDPWD.
  builtin cd -q -- $_gl_words[1] && builtin cd -q . || return
  # Setting it empties zsh's table of commands, which takes milliseconds to fill again.
  [[ $PATH == $_gl_words[2] ]] || PATH=$_gl_words[2]
  export _GHOSTLINE_MAY=$_gl_words[3]
  shift 3 _gl_words
  local _gl_name=${_gl_words[1]:t} _gl_outside=
  local _gl_function=$_comps[$_gl_name]${_patcomps[(K)$_gl_name]}${_postpatcomps[(K)$_gl_name]}
  BUFFER=${(j: :)_gl_words}
  CURSOR=$#BUFFER
  if [[ -z $_gl_function || -z $_ghostline_has_compinit ]] && compctl -L $_gl_name &>/dev/null; then
    _ghostline_ask_compctl
    return
  fi
  if [[ -z $_gl_function ]]; then
    builtin print -rNu3 d
    # ghostline lists a folder itself. What it cannot know is how the person's styles match a name.
    [[ -n ${_gl_words[-1]##*/} || $_gl_words[-1] == ?*/ && ! -d ${_gl_words[-1]/#\~/$HOME} ]] || return
  fi
  zle _ghostline_complete
}

# Evaluates each line by itself, so that one which fails does not stop the others.
_ghostline_apply() {
  local _gl_setting
  for _gl_setting in ${(ps:\x1e:)1}; do eval "$_gl_setting"; done
}

_ghostline_serve() {
  local _gl_request
  while IFS= read -ru3 _gl_request; do
    {
      case $_gl_request in
        s*) _ghostline_apply "${_gl_request#?}" ;;
        q*) _ghostline_answer "${_gl_request#?}" ;;
      esac
    } always { TRY_BLOCK_ERROR=0 }
    builtin print -rNu3 e
  done
  exit
}

# Completion runs only inside the line editor, and that needs a terminal: zpty gives it one.
_ghostline_edit() {
  zmodload zsh/system
  builtin print -rNu3 "g$sysparams[pid]"
  autoload -Uz compinit
  # The live shell's compinit has dropped the insecure folders that the person does not want, and its table of
  # commands replaces this one.
  local _gl_insecure=-i
  [[ $_ghostline_definitions == *_ghostline_has_compinit=1* ]] && _gl_insecure=-u
  compinit $_gl_insecure -d $_ghostline_dump
  # A dump that was cut short loads no functions.
  (( $+functions[_main_complete] )) || { : >|$_ghostline_dump && compinit $_gl_insecure -d $_ghostline_dump }
  autoload -Uz bashcompinit && bashcompinit
  autoload -Uz +X _describe
  functions[_ghostline_real_describe]=$functions[_describe] functions[_describe]=$functions[_ghostline_describe]
  eval "$_ghostline_definitions"
  # Drop functions that replace a command, such as a `cd` that records each visit: completing must not run them.
  local _gl_name
  for _gl_name in ${_ghostline_own_functions:#_*}; do
    (( $+builtins[$_gl_name] || $+commands[$_gl_name] )) && unfunction -- $_gl_name
  done
  # By default zsh lists the processes on its own terminal.
  [[ -z $_GHOSTLINE_TTY ]] || zstyle ':completion:*:processes' command "ps -t ${(q)_GHOSTLINE_TTY#/dev/}"
  zstyle ':completion:*' list-grouped false
  zstyle ':completion:*' use-cache false
  # Only an interactive zsh lists the users.
  zstyle -e ':completion:*' users 'reply=($(PATH=${_GHOSTLINE_PATH:-$PATH} zsh -fi +m -c "print -r -- \${(k)userdirs}" </dev/null))'
  zle -C _ghostline_complete complete-word _ghostline_complete
  zle -C _ghostline_insert_compctl complete-word _ghostline_insert_compctl
  zle -N zle-line-init _ghostline_serve
  # Descriptions are cut to the terminal's width.
  PATH=${_GHOSTLINE_PATH:-$PATH} stty columns 400 rows 50
  COLUMNS=400
  local _gl_line
  vared _gl_line
}

zmodload zsh/zpty || exit
zpty editor _ghostline_edit
zpty -r editor >/dev/null
