# shellcheck shell=bash disable=SC2154  # The options are variables of scripts/reproduce.
# What scripts/reproduce runs. To add an experiment, add a line to one of these two functions.
# Each line leaves NAME.json among the results, and the report is made from all of those files.

# Calls ACTION NAME SECONDS WORDS... for each command that is not a sweep of every mix.
# `graphbench WORDS...` prints its JSON, and takes about SECONDS on two cores.
each_check() {
  "$1" verify 15 verify --seconds 12
  "$1" progress 30 progress
  "$1" verify-printed 1 verify --impl printed-wf,printed-owf --seconds 12
  "$1" progress-printed 5 progress --impl printed-wf,printed-owf
  "$1" analysis 5 analyze --scale 16 --writers 0,1 --runs 3 --duration 0.2
  # The paper's graph settles at 250 edges, and starting there saves loading the rest.
  "$1" projection 100 simulate --machine paper --impl paper --threads 1,10,20,30,40,50,60,70 \
    --mix all --edges 250 --steps 6000000
  if [[ $size == reference ]]; then
    "$1" headline 105 --impl owf-woh --threads 56 --mix update --duration "${duration:-20}" \
      --vertices "$vertices"
  fi
}

# Calls ACTION NAME OPTIONS... for each benchmark sweep. ACTION adds the mixes and the file.
each_sweep() {
  local cpus few papers=1,10,20,30,40,50,60,70 paper extra hashed
  cpus=$(nproc)
  few=1,$((cpus / 2 > 1 ? cpus / 2 : 1)),$cpus,$((2 * cpus))
  # The paper's own experiment comes first; the rest is ours, and gets shorter runs.
  extra=(--threads "$few" --duration "${duration:-0.15}" --runs 3)
  case $size in
    quick) paper=(--threads "$few" --duration "${duration:-0.25}" --runs 5) ;;
    # With a thread for each CPU too: on a small machine, no other count runs in parallel.
    reference)
      paper=(--threads "$(tr , '\n' <<<"$papers,$cpus" | sort -nu | paste -sd,)"
        --duration "${duration:-2}" --runs 5)
      ;;
    full)
      paper=(--threads "$papers" --duration "${duration:-20}" --runs 5)
      extra=(--threads "$papers" --duration "${duration:-2}" --runs 5)
      ;;
  esac
  hashed=$(./graphbench list | awk '/^(wf-hash|tbb|cuckoo) / && !/absent/ {print $1}' | paste -sd,)

  # Under uniform keys the initial edges die out. In the slowest mix, lookup, their number has
  # settled after 300 operations a vertex. Under steady keys it is settled from the start.
  local uniform=(--vertices "$vertices" --keys uniform --warmup $((300 * vertices)))
  local steady=(--vertices "$vertices" --keys steady)

  "$1" paper --impl paper --control owf-woh "${uniform[@]}" "${paper[@]}"
  "$1" paper-steady --impl paper "${steady[@]}" "${extra[@]}"
  # The printed graphs free nothing, so the corrected ones beside them do not either.
  "$1" printed --impl printed-wf,wf-woh,printed-owf,owf-woh --reclaim none "${uniform[@]}" \
    "${extra[@]}"
  "$1" hash --impl "$hashed" "${uniform[@]}" "${extra[@]}"
  "$1" hash-steady --impl "$hashed" "${steady[@]}" "${extra[@]}"
}
