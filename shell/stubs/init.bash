# `ghostline install` copies this out of the package, below two lines that say where the package and Node were.
# shellcheck disable=SC1091

[[ $- == *i* ]] || return 1
if [[ ! -r $_ghostline_root/shell/start.bash || ! -x $_ghostline_node ]]; then
  [[ -z ${BASH_EXECUTION_STRING+set} && -t 0 && -t 1 ]] || return 1
  [[ ${TERM:-dumb} != dumb && ${GHOSTLINE_DISABLE:-0} == 0 ]] || return 1
  _ghostline_root=$(/bin/sh "${BASH_SOURCE[0]%/*}/locate.sh" "$_ghostline_root" "$_ghostline_node" 2>/dev/null) || return 1
  _ghostline_node=${_ghostline_root#*$'\n'} _ghostline_root=${_ghostline_root%$'\n'*}
fi
[[ -s $_ghostline_root/shell/start.bash ]] && . "$_ghostline_root/shell/start.bash"
