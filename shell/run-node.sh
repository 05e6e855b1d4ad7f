# Becomes Node, running ghostline. bin/ghostline and launch.sh source it, with $_ghostline_root and $_ghostline_node.
# shellcheck shell=sh disable=SC2154,SC3013,SC3045 # every sh on Linux and macOS has -ef and ulimit -Sn

# The self-contained bundle has a Node of its own.
if [ -e "$_ghostline_root/libexec/ghostline" ]; then
  _ghostline_node=$_ghostline_root/libexec/ghostline
elif ! command -v "$_ghostline_node" >/dev/null; then
  echo "ghostline: Node.js 20 or later is needed, and there is no node on PATH" >&2
  exit 1
fi

# What the shell is to inherit, noted before Node changes it. src/cli/start/inheritance.ts reads these.
# LC_ALL spares each program a millisecond of loading a locale.
if [ -t 0 ]; then
  if [ ! -r /proc/$$/environ ]; then
    _GHOSTLINE_ENVIRON=$({ /usr/bin/env -0 | PATH=/bin:/usr/bin:$PATH base64; } 2>/dev/null)
  else
    read -r _GHOSTLINE_STAT </proc/$$/stat
    # /proc also has the variables that sh has dropped or reset. Under the rc block, Node reads the waiting shell's.
    [ -n "${_GHOSTLINE_WATCHDOG+set}" ] ||
      _GHOSTLINE_ENVIRON=$(LC_ALL=C PATH=/bin:/usr/bin:$PATH base64 2>/dev/null </proc/$$/environ)
  fi
  # Linux starts no program that has a variable of over 128 kB.
  [ ${#_GHOSTLINE_ENVIRON} -lt 130000 ] || _GHOSTLINE_ENVIRON=
  _GHOSTLINE_LIMIT_AND_MODES=$(ulimit -Sn && LC_ALL=C PATH=/bin:/usr/bin:$PATH exec stty -g 2>/dev/null)
  _GHOSTLINE_DESCRIPTORS=
  for _ghostline_name in /dev/fd/*; do
    # sh has its own descriptors for the folder that it lists and for these scripts.
    if [ -e "$_ghostline_name" ] && ! [ "$_ghostline_name" -ef "$0" ] &&
      ! [ "$_ghostline_name" -ef "$_ghostline_root/shell/run-node.sh" ]; then
      _GHOSTLINE_DESCRIPTORS="$_GHOSTLINE_DESCRIPTORS ${_ghostline_name##*/}"
    fi
  done
  export _GHOSTLINE_ENVIRON _GHOSTLINE_STAT _GHOSTLINE_LIMIT_AND_MODES _GHOSTLINE_DESCRIPTORS
fi

# The person's settings for Node are not meant for ours: they can slow it, make it print, or end it before it has
# run a line. So they are renamed until it has started.
set -f
for _ghostline_name in $(export -p); do
  case $_ghostline_name in NODE_* | UV_* | OPENSSL_* | GLIBC_TUNABLES=*) ;; *) continue ;; esac
  _ghostline_name=${_ghostline_name%%=*}
  # A word inside a value may look like a name.
  case $_ghostline_name in *[!A-Za-z0-9_]*) continue ;; esac
  eval "[ -z \"\${$_ghostline_name+set}\" ] || export _GHOSTLINE_KEPT_$_ghostline_name=\"\$$_ghostline_name\""
  unset "$_ghostline_name"
done
set +f

# These stop glibc from keeping what V8's compiler and collector have freed, about 9 MB a tab. The shell does not get them.
export GLIBC_TUNABLES=glibc.malloc.trim_threshold=65536:glibc.malloc.top_pad=0:glibc.malloc.mxfast=0:glibc.malloc.tcache_count=0

# With its usual four helper threads, V8 takes the processor from the thread that is answering a key.
set -- --v8-pool-size=1 "$_ghostline_root/bin/entry.cjs" "$@"

# On macOS, where sh is bash, `killall node` goes by the first argument and would end every tab.
# A Node from PATH keeps its name: it may be a version manager's shim, which goes by that too.
# shellcheck disable=SC3028,SC3038
if [ -n "${BASH_VERSINFO-}" ] && [ "$_ghostline_node" != node ]; then
  exec -a ghostline "$_ghostline_node" "$@"
fi
exec "$_ghostline_node" "$@"
