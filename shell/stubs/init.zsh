# `ghostline install` copies this out of the package, below two lines that say where the package and Node were.

if [[ ! -r $_ghostline_root/shell/start.zsh || ! -x $_ghostline_node ]]; then
  [[ -z ${ZSH_EXECUTION_STRING+set} && -t 0 && -t 1 ]] || return 0
  [[ ${TERM:-dumb} != dumb && ${GHOSTLINE_DISABLE:-0} == 0 ]] || return 0
  _ghostline_root=$(/bin/sh "${${(%):-%x}:h}/locate.sh" "$_ghostline_root" "$_ghostline_node" 2>/dev/null) || return 0
  _ghostline_node=${_ghostline_root#*$'\n'} _ghostline_root=${_ghostline_root%$'\n'*}
fi
source "$_ghostline_root/shell/start.zsh"
