# Takes the hooks along when this bash starts another shell. It is put around rcfile.bash on a host.
#
# A lasting alias, function, PATH or ZDOTDIR would show in `command -v`, and would outlive our folder in tmux.
# So a DEBUG trap looks at each command, and only for `zsh` or `exec zsh` defines a function of that name, for
# that one call.

_ghostline_folder=$GHOSTLINE_SESSION _ghostline_stand_in=''

_ghostline_is_shell() {
  [[ -f $_ghostline_folder/bin/${1##*/} && -O $_ghostline_folder ]] && builtin type -P -- "$1" >/dev/null
}

# It runs in bash, since dash would drop exported functions.
_ghostline_start_shell() {
  if [[ $1 != exec ]]; then
    "$BASH" "$_ghostline_folder/start-shell" "$@"
  elif [[ $2 == -l ]] && _ghostline_is_shell "${3-}"; then
    builtin exec "$BASH" "$_ghostline_folder/start-shell" "$3" -l "${@:4}"
  elif _ghostline_is_shell "$2"; then
    builtin exec "$BASH" "$_ghostline_folder/start-shell" "${@:2}"
  else
    builtin "$@"
  fi
}

# No `=~` here: it would overwrite the person's BASH_REMATCH.
_ghostline_follow() {
  [[ -z $_ghostline_stand_in ]] || builtin unset -f -- "$_ghostline_stand_in"
  _ghostline_stand_in=''
  # A function would undo the redirections of an exec.
  [[ $BASH_COMMAND != *[\<\>]* && ! -o posix ]] || return 0
  local rest="$BASH_COMMAND " word='='
  while [[ $word == *=* ]]; do word=${rest%% *} rest=${rest#* }; done
  # shellcheck disable=SC2016 # the command's text is not expanded yet
  case $word in '$SHELL' | '"$SHELL"') word=${SHELL-} ;; esac
  if [[ $word == exec ]]; then
    [[ -n $rest ]] || return 0
  elif [[ $word != *sh && $word != *nu || $word == *[!/[:alnum:]._-]* || " $rest" == *' '[!-]* ]] || ! _ghostline_is_shell "$word"; then
    return 0
  fi
  builtin declare -F -- "$word" >/dev/null && return
  _ghostline_stand_in=$word
  builtin eval "function $word { builtin unset -f $word; _ghostline_start_shell '$word' \"\$@\"; }"
}

# The argument keeps $_, and the redirection keeps this out of `set -x` output.
# shellcheck disable=SC2016
_ghostline_trap='{ _ghostline_follow "$_"; } 2>/dev/null'
if [[ -e $_ghostline_folder/watch-rc ]]; then
  # Sourced files inherit the trap only with this option.
  set -T
  # shellcheck disable=SC2064
  trap "$_ghostline_trap" DEBUG
fi

: SCRIPT

# Gets the words of `trap -p`, and keeps a trap of the person's in front of ours. Ours alone needs no guard from
# hooks.bash, and says so by counting.
# shellcheck disable=SC2064,SC2317
_ghostline_add_trap() {
  if [[ ${3:-$_ghostline_trap} == "$_ghostline_trap" ]]; then
    builtin trap -- '{ _ghostline_follow $((++_ghostline_traps)) "$_"; } 2>/dev/null' DEBUG
  elif [[ $3 != *_ghostline_follow* ]] && ! builtin shopt -q extdebug; then
    builtin trap -- "$3"$'\n'"$_ghostline_trap" DEBUG
  fi
}
{
  [[ ! -e $_ghostline_folder/watch-rc ]] || set +T
  builtin eval "_ghostline_add_trap $(builtin trap -p DEBUG)"
  builtin unset -f _ghostline_add_trap
  builtin unset _ghostline_trap
} 2>/dev/null
