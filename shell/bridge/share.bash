# shellcheck shell=bash
# Sourced by the live shell after its rc files. Saves its completions, such as `eval "$(tool completion bash)"`
# defines, for bridge.bash, which would find only the ones in bash-completion's folders.

# shellcheck disable=SC2154 # hooks.bash sets it.
builtin complete -p >|"$_ghostline_session/completions.bash"
if [[ -s $_ghostline_session/completions.bash ]]; then
  builtin declare -f >>"$_ghostline_session/completions.bash"
fi
