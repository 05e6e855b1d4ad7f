# `ghostline install` copies this out of the package, below two lines that say where the package and Node were.
# It is the stub of nushell and of elvish. shell/start.sh describes the arguments.
# shellcheck shell=sh disable=SC1091

[ -t 0 ] && [ "${TERM:-dumb}" != dumb ] && [ "${GHOSTLINE_DISABLE:-0}" = 0 ] || exit 0
if [ ! -r "$_ghostline_root/shell/start.sh" ] || [ ! -x "$_ghostline_node" ]; then
  _ghostline_found=$(/bin/sh "${0%/*}/locate.sh" "$_ghostline_root" "$_ghostline_node" 2>/dev/null) || exit 0
  _ghostline_root=${_ghostline_found%
*}
  _ghostline_node=${_ghostline_found#*
}
fi
. "$_ghostline_root/shell/start.sh"
