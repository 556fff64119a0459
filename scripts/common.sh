# shellcheck shell=bash
# Sourced by the shell scripts beside it and in dev/. Leaves them in the project's root.
set -euo pipefail
cd "$(dirname "$(realpath "${BASH_SOURCE[0]}")")/.."

# The CPUs that this process may use. GNU's nproc would obey OpenMP's variables, which clusters set.
nproc() { env -u OMP_NUM_THREADS -u OMP_THREAD_LIMIT nproc; }

export CMAKE_BUILD_PARALLEL_LEVEL=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}

# configure DIRECTORY [CMAKE OPTIONS]. Unity builds parse the large libraries' headers only once.
configure() {
  # Chosen only now, since the caller may just have installed it.
  if command -v ninja >/dev/null; then export CMAKE_GENERATOR=${CMAKE_GENERATOR:-Ninja}; fi
  if command -v ccache >/dev/null; then
    export CMAKE_CXX_COMPILER_LAUNCHER=${CMAKE_CXX_COMPILER_LAUNCHER-ccache}
    export CCACHE_DEPEND=1  # Or a miss would run the preprocessor twice.
  fi
  cmake -S . -B "$1" --log-level=WARNING -DCMAKE_UNITY_BUILD=ON -DCMAKE_UNITY_BUILD_BATCH_SIZE=0 \
    "${@:2}"
}

# phase NAME. Ends the phase before it, and says how long that took. So does the script's end.
phase() {
  if [[ -v phase_name ]]; then printf '== %s: %d s\n' "$phase_name" $((SECONDS - phase_start)); fi
  phase_name=$1 phase_start=$SECONDS
  if [[ -n $1 ]]; then printf '\n== %s\n' "$1"; fi
}
trap 'phase ""' EXIT

# clang_tool NAME. Version 16 if it is here, since the code is formatted and tested with that one.
clang_tool() { command -v "$1-16" || echo "$1"; }
