# shellcheck shell=bash
# Answers questions with bash's programmable completion. src/second-shell/process.ts describes the exchange
# on fd 3. Arguments: the live shell's file of definitions, and the main script of bash-completion. Either may be empty.

shopt -s extglob progcomp
COLUMNS=400
COMP_WORDBREAKS=$' \t\n"\'><=;|&(:'
_gl_definitions=$1 _gl_library=$2
set --
# shellcheck source=/dev/null
[[ -n $_gl_library ]] && . "$_gl_library"

if [[ -O $_gl_definitions ]]; then
  # shellcheck source=/dev/null
  . "$_gl_definitions"
  # Drop functions that replace a command, such as a `cd` that records each visit: completing must not run them.
  while builtin read -r _gl_name; do
    [[ $_gl_name == _* ]] || ! builtin type -f -- "$_gl_name" || builtin unset -f -- "$_gl_name"
  done < <(builtin compgen -A function)
fi

# The command that is missing here may be an alias or a function of the live shell. A script that is being loaded
# only looks for programs, as gcc's does for f77, and its first answer would otherwise differ from its second.
command_not_found_handle() {
  [[ " ${FUNCNAME[*]} " == *" _ghostline_load "* ]] || printf 'h\0' >&3
  return 127
}

# The builtin works only while readline is completing.
compopt() {
  while (($# > 1)); do
    case $1 in
      -o) _gl_options+=" $2 " ;;
      +o) _gl_options=${_gl_options// $2 /} ;;
    esac
    shift
  done
  return 0
}

# Loads only a definition made for this command. bash-completion's default would try any program's --help.
_ghostline_load() {
  local file=${BASH_COMPLETION_USER_DIR:-${XDG_DATA_HOME:-$HOME/.local/share}/bash-completion}/completions/$1
  # fzf wraps definitions, and keeps each original in a variable, as "complete -F %s name #function".
  local original=_fzf_orig_completion_${1//[^A-Za-z0-9_]/_}
  if [[ $(complete -p -- "$1") == *" -F _fzf_"* ]]; then
    complete -r -- "$1"
    original=${!original-}
    [[ $original != *%s*#* ]] || eval "${original/\%s/${original##*#}}"
  fi
  complete -p -- "$1" && return
  if declare -F _comp_load; then
    _comp_load -- "$1"
  elif declare -F __load_completion; then
    __load_completion "$1"
  elif [[ -f $file ]]; then
    # shellcheck source=/dev/null
    . "$file"
  fi
  complete -p -- "$1"
}

# Splits the words further, as readline does: each run of COMP_WORDBREAKS characters is a word of its own.
# _gl_kept is the start of the last word, which replies do not replace.
_ghostline_split() {
  local word piece breaks=${COMP_WORDBREAKS//[^=:@,]/}
  COMP_WORDS=()
  for word in "$@"; do
    _gl_kept=
    while [[ -n $breaks && $word == *[$breaks]* ]]; do
      piece=${word%%["$breaks"]*}
      [[ -n $piece ]] || piece=${word%%[^"$breaks"]*}
      COMP_WORDS+=("$piece")
      _gl_kept+=$piece
      word=${word#"$piece"}
    done
    [[ -z $word && -n $_gl_kept ]] || COMP_WORDS+=("$word")
  done
  _gl_current=$word
  COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
}

# Fills COMPREPLY from each part of the command's `complete` specification.
_ghostline_generate() {
  local _gl_function='' _gl_program='' _gl_reply _gl_previous=${COMP_WORDS[COMP_CWORD - 1]}
  local -a _gl_static=()
  # This is bash's own quoting of the installed definition; nothing typed is in it but the command's name.
  eval "set -- $(complete -p -- "$1")"
  shift
  while (($# > 1)); do
    case $1 in
      -F) _gl_function=$2 && shift ;;
      -C) _gl_program=$2 && shift ;;
      -o) _gl_options+=" $2 " && shift ;;
      -[AGWXPS]) _gl_static+=("$1" "$2") && shift ;;
      -[df]) _gl_static+=("$1") && _gl_options+=" filenames " ;;
      -[a-z]) _gl_static+=("$1") ;;
    esac
    shift
  done
  set -- "${COMP_WORDS[0]}" "$_gl_current" "$_gl_previous"

  if [[ $_gl_function == @(_minimal|_comp_complete_minimal) ]]; then
    printf 'd\0' >&3
  elif [[ -n $_gl_function ]]; then
    "$_gl_function" "$@"
    (($? == 124)) && return 124
  fi
  [[ -n $_gl_program || ${#_gl_static[@]} != 0 ]] || return 0
  while IFS= read -r _gl_reply; do COMPREPLY+=("$_gl_reply"); done < <(
    ((${#_gl_static[@]})) && compgen "${_gl_static[@]}" -- "$2"
    export COMP_LINE COMP_POINT COMP_KEY COMP_TYPE
    [[ -z $_gl_program ]] || eval "$_gl_program \"\$@\"" </dev/null
  )
  return 0
}

# Flags: `f` a file, `d` a folder, `p` no space follows. Any other reply is text for the line, and may be quoted.
_ghostline_answer() {
  local IFS=$' \t\n' _gl_options='' _gl_kept _gl_current _gl_flags='' _gl_kind='' _gl_reply _gl_name=${1##*/}
  # shellcheck disable=SC2034 # Completion functions read these.
  local COMP_LINE="$*" COMP_POINT COMP_KEY=9 COMP_TYPE=9 COMP_CWORD COMP_WORDS
  COMP_POINT=${#COMP_LINE}
  COMPREPLY=()
  if ! _ghostline_load "$_gl_name"; then
    printf 'd\0' >&3
    # A default that the person has written could run anything, so it is left to the live shell.
    [[ $(complete -p -D) != complete* || $(complete -p -D) == *" -F "@(_completion_loader|_comp_complete_load|*_fzf_*)\ * ]] ||
      printf 'h\0' >&3
    return
  fi
  _ghostline_split "$@"
  # 124 means that the function installed another definition, to be tried in its place.
  _ghostline_generate "$_gl_name" || _ghostline_generate "$_gl_name"
  if [[ $_gl_options == *" plusdirs "* || ($_gl_options == *" dirnames "* && ${#COMPREPLY[@]} == 0) ]]; then
    _gl_options+=" filenames "
    while IFS= read -r _gl_reply; do COMPREPLY+=("$_gl_reply"); done < <(compgen -d -- "${_gl_current//\\/}")
  fi

  [[ $_gl_options == *" nospace "* ]] && _gl_flags=p
  _gl_kept=${_gl_kept//\\/}
  for _gl_reply in "${COMPREPLY[@]}"; do
    if [[ $_gl_options == *" filenames "* ]]; then
      if [[ -d ${_gl_reply/#\~\//$HOME/} ]]; then _gl_kind=d _gl_reply=${_gl_reply%/}/; else _gl_kind=f; fi
    fi
    printf 'w%s\037%s\0' "$_gl_flags$_gl_kind" "$_gl_kept$_gl_reply"
  done >&3
}

while IFS= read -r -u 3 _gl_request; do
  if [[ $_gl_request == s* ]]; then
    # Here, and not in a function, so that the variables are global.
    IFS=$'\036' read -r -a _gl_settings <<<"${_gl_request#?}"
    for _gl_setting in "${_gl_settings[@]}"; do eval "${_gl_setting//$'\035'/$'\n'}"; done
  else
    # The dot keeps an empty last word from being dropped.
    IFS=$'\t' read -r -a _gl_words <<<"${_gl_request#?}."
    _gl_words[${#_gl_words[@]} - 1]=${_gl_words[${#_gl_words[@]} - 1]%.}
    export PATH=${_gl_words[1]} _GHOSTLINE_MAY=${_gl_words[2]}
    # The second cd keeps the folder of an earlier question out of OLDPWD.
    builtin cd -- "${_gl_words[0]}" && builtin cd . && _ghostline_answer "${_gl_words[@]:3}"
  fi
  printf 'e\0' >&3
done
