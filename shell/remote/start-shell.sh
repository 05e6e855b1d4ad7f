# shellcheck shell=sh disable=SC2015,SC2154 # src/remote/scripts.ts puts _ghostline_oldest and _ghostline_launch above this
# start-shell PROGRAM [ARGUMENT]...: becomes that command, with our hooks if it is an interactive shell that we know.
# start-shell --check PROGRAM: prints why that shell can have no popups, or nothing.
# Every name has a prefix, so that no exported variable is changed.

_ghostline_folder=${0%/*}
# A line that may hand the terminal to another shell.
_ghostline_execs='^[^#]*exec +[^0-9{<>]|^[[:space:]]*[/a-z]*(bash|zsh|fish)( |$)'

_ghostline_identify() {
  _ghostline_name=${1##*/}
  _ghostline_name=${_ghostline_name%%[-.0-9]*}
  _ghostline_oldest "$_ghostline_name"
}

# "fish, version 3.10.1" gives 3.10 in $_ghostline_version, and 3010 in $_ghostline_rank.
_ghostline_read_version() {
  set -- "${1#"${1%%[0-9]*}"}"
  set -- "${1%%[!0-9]*}" "${1#*.}"
  set -- "$1" "${2%%[!0-9]*}"
  _ghostline_version=$1.$2
  # A shell that names no version gets the benefit of the doubt.
  _ghostline_rank=$((${1:-999} * 1000 + ${2:-0}))
}

_ghostline_obstacle() {
  if [ -z "$_ghostline_needed" ]; then
    echo "its shell is ${1:-unknown}, and popups need $_ghostline_shells"
  elif ! command -v "$1" >/dev/null; then
    echo "it has no $1"
  else
    _ghostline_read_version "$_ghostline_needed"
    set -- "$1" "$_ghostline_rank"
    _ghostline_read_version "$("$1" --version 2>/dev/null </dev/null)"
    [ "$_ghostline_rank" -ge "$2" ] ||
      echo "its $_ghostline_name is $_ghostline_version, and popups need $_ghostline_needed or later"
  fi
}

# sh and ksh have no hooks, but people who cannot change their login shell exec another from ~/.profile.
# This prints that file with each such exec led through here, and fails if it has none.
_ghostline_profile() {
  set -- '(^|[[:space:];&|])exec +([^ <>;]*(bash|zsh|fish|SHELL))'
  case $_ghostline_name in sh | dash | ash | ksh | mksh) ;; *) return 1 ;; esac
  grep -v '^[[:space:]]*#' ~/.profile 2>/dev/null | grep -Eq "$1" &&
    sed -E "s#$1#\\1exec sh \"$0\" \\2#" ~/.profile
}

if [ "$1" = --check ]; then
  # Watching each command slows the start-up files down, so it is done only where one may start a shell.
  if grep -Eqs "$_ghostline_execs" ~/.profile ~/.bash_profile ~/.bash_login ~/.bashrc ~/.zprofile ~/.zshrc ~/.zlogin \
    ~/.config/zsh/.zprofile ~/.config/zsh/.zshrc; then
    true >"$_ghostline_folder/watch-rc"
  fi
  _ghostline_identify "$2"
  _ghostline_profile >/dev/null || _ghostline_obstacle "$2"
  exit
fi

_ghostline_login='' _ghostline_program=''
for _ghostline_word; do
  case ${_ghostline_program:+$_ghostline_word} in
    '') [ -z "$_ghostline_program" ] || exec "$@" ;;
    -i | --interactive) ;;
    -l | --login | -il | -li) _ghostline_login=login ;;
    *) exec "$@" ;;
  esac
  _ghostline_program=$1
done
[ -t 0 ] && [ -t 1 ] || exec "$@"

_ghostline_identify "$1"
if [ -n "$_ghostline_login" ] && _ghostline_text=$(_ghostline_profile); then
  # shellcheck disable=SC2016 # for that shell to expand
  printf '%s\n' 'unset ENV; [ ! -r /etc/profile ] || . /etc/profile' "$_ghostline_text" '[ ! -r "${ENV-}" ] || . "$ENV"' \
    >"$_ghostline_folder/profile"
  ENV=$_ghostline_folder/profile exec "$1" -i
fi
[ -n "$_ghostline_needed" ] || exec "$@"
_ghostline_text=$(_ghostline_obstacle "$1")
if [ -n "$_ghostline_text" ]; then
  echo "ghostline: no popups here: $_ghostline_text" >&2
  exec "$@"
fi

# The login does not wait for the hooks of the other shells, so they may still be on their way.
_ghostline_tries=100
until [ -e "$_ghostline_folder/has-$_ghostline_name" ]; do
  [ $((_ghostline_tries -= 1)) -gt 0 ] && sleep 0.05 || exec "$@"
done
_ghostline_launch "$_ghostline_name${_ghostline_login:+ login}"
