# shellcheck shell=bash
# Sourced by the scripts that need a Debian system other than this one.

# The first of this machine's apt sources that serves Debian itself.
debian_mirror() {
  # shellcheck disable=SC2016 # apt expands the field.
  apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p
}

# make_debian_root RELEASE DIRECTORY [MMDEBSTRAP OPTIONS]
make_debian_root() {
  scripts/install-packages root
  [[ -n $(debian_mirror) ]] || apt-get -qq update
  if [[ -z $(debian_mirror) ]]; then
    echo "$0: none of this machine's apt sources serves Debian" >&2
    exit 2
  fi
  # The root reaches the mirror as this machine does: through its proxy, if it has one, and with
  # its rule for the age of a mirror's lists.
  local settings
  mapfile -t settings < <(apt-config dump --no-empty --format '%f "%v";%n' \
    Acquire::http Acquire::https Acquire::Retries Acquire::Check-Valid-Until)
  mmdebstrap --quiet "${settings[@]/#/--aptopt=}" "${@:3}" "$1" "$2" "deb $(debian_mirror) $1 main"
}
