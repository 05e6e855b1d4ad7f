# shellcheck shell=bash
# Part of the live shell's hooks. Hands over what bridge.bash cannot find in bash-completion's folders: the
# completions that were defined in this shell, as by `eval "$(tool completion bash)"`, and the variables that they read.

# The rc files have just been read, perhaps again, so the definitions are saved at the next prompt.
_ghostline_shared=

# Prints three fields for the state file: the file of definitions, its version, and the settings.
# Variables may hold secrets, so they go this way, and not into a file that stays.
_ghostline_share() {
  # shellcheck disable=SC2154 # hooks.bash sets it.
  local _ghostline_definitions=$_ghostline_session/completions.$$ _ghostline_now=''
  # Through a file, since a subshell would cost more than all of this. Emptying it first would wait for the disk.
  { builtin complete -p; builtin printf '\0'; } 1<>"$_ghostline_definitions.now"
  IFS= builtin read -rd '' _ghostline_now <"$_ghostline_definitions.now"
  if [[ -n $_ghostline_now ]] && [[ $_ghostline_now != "$_ghostline_shared" || ! -e $_ghostline_definitions ||
    ${_ghostline_entry-} =~ (source|eval|function|\ \.)\ |\(\) ]]; then
    _ghostline_shared=$_ghostline_now
    { builtin printf '%s' "$_ghostline_now" && builtin declare -f; } >|"$_ghostline_definitions"
    _ghostline_shares=$((${_ghostline_shares-0} + 1))
  fi
  builtin printf '%s\0' "$_ghostline_definitions" "${_ghostline_shares-0}"
  # ble.sh keeps thousands of variables, and the prompt would wait for them.
  [[ -z ${_ghostline_shares-} || -n ${BLE_VERSION-} ]] || builtin declare -p
  builtin printf '\0'
}
