# Becomes Node, running ghostline. bin/ghostline and launch.sh source it, with $_ghostline_root and $_ghostline_node.
# shellcheck shell=sh disable=SC2154,SC3045 # every sh on Linux and macOS has ulimit -Sn

# The self-contained bundle has a Node of its own.
if [ -e "$_ghostline_root/libexec/ghostline" ]; then
  _ghostline_node=$_ghostline_root/libexec/ghostline
elif ! command -v "$_ghostline_node" >/dev/null; then
  echo "ghostline: Node.js 20 or later is needed, and there is no node on PATH" >&2
  exit 1
fi

# What the shell is to inherit, noted before Node raises the limit and reads the environment as UTF-8.
# LC_ALL spares each program a millisecond of loading a locale.
if [ -t 0 ]; then
  # /proc also has the variables that sh has dropped or reset.
  if [ -r /proc/$$/environ ]; then
    _GHOSTLINE_ENVIRON=$(LC_ALL=C PATH=/bin:/usr/bin:$PATH base64 2>/dev/null </proc/$$/environ)
  else
    _GHOSTLINE_ENVIRON=$({ /usr/bin/env -0 | PATH=/bin:/usr/bin:$PATH base64; } 2>/dev/null)
  fi
  # Linux starts no program that has a variable of over 128 kB.
  [ ${#_GHOSTLINE_ENVIRON} -lt 130000 ] || _GHOSTLINE_ENVIRON=
  _GHOSTLINE_MODES=$(LC_ALL=C PATH=/bin:/usr/bin:$PATH stty -g 2>/dev/null)
  _GHOSTLINE_OPEN_FILES=$(ulimit -Sn)
  export _GHOSTLINE_ENVIRON _GHOSTLINE_MODES _GHOSTLINE_OPEN_FILES
fi

# One can break Node and the other triples its start-up. The shell gets both back.
if [ -n "${NODE_OPTIONS+set}" ]; then export _GHOSTLINE_NODE_OPTIONS="$NODE_OPTIONS"; fi
if [ -n "${NODE_EXTRA_CA_CERTS+set}" ]; then export _GHOSTLINE_NODE_EXTRA_CA_CERTS="$NODE_EXTRA_CA_CERTS"; fi
unset NODE_OPTIONS NODE_EXTRA_CA_CERTS

# These stop glibc from keeping what V8's compiler and collector have freed, about 9 MB a tab. The shell does not get them.
if [ -n "${GLIBC_TUNABLES+set}" ]; then export _GHOSTLINE_GLIBC_TUNABLES="$GLIBC_TUNABLES"; fi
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
