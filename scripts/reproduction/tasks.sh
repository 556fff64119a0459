# shellcheck shell=bash disable=SC2154,SC2034  # Variables are shared with scripts/reproduce.
# Runs the experiments of experiments.sh, and says how long they will take.

status=0  # Becomes 1 when a run or a check fails. That stops nothing, and is the exit status.
mix=all   # A Slurm task runs one mix of every sweep.
report_seconds=20

# graphbench FILE WORDS..., where the command's results end up in FILE. Notes a failed run or check.
# Any other failure, such as an interruption, ends the script.
graphbench() {
  ./graphbench "${@:2}" && return
  local code=$?
  ((code == 1)) || exit "$code"
  if python3 scripts/reproduction/failed_as_expected.py "$1"; then
    echo "The printed graphs gave wrong answers, as expected; see docs/erratum.md." >&2
  else
    status=1
  fi
}

sweep_file() {
  if [[ $mix == all ]]; then echo "$results/$1.json"; else echo "$results/$1.$mix.json"; fi
}

# run_check NAME SECONDS WORDS... The file appears only once it is whole.
run_check() {
  [[ ! -s $results/$1.json ]] || return 0
  heading "Running $1"
  # shellcheck disable=SC2094  # The file is read only once the command has ended.
  graphbench "$results/$1.draft" "${@:3}" >"$results/$1.draft"
  if [[ -s $results/$1.draft ]]; then mv "$results/$1.draft" "$results/$1.json"; fi
}

# run_sweep NAME OPTIONS...
run_sweep() {
  local left
  left=$(each_sweep sweep_estimate | total_seconds)
  heading "Measuring $1; the sweeps have about $(as_time "$left") to go"
  graphbench "$(sweep_file "$1")" "${@:2}" --mix "$mix" --out "$(sweep_file "$1")" --resume
}

write_report() {
  heading "Writing the report"
  scripts/report "$results"/*.json --out "$plots"
  printf '\nResults: %s\nReport:  %s\n' "$results" "$plots/report.html"
}

# These two print a line such as "paper: ... about 4 min 05 s, ...", for what is still to do.
check_estimate() { [[ -s $results/$1.json ]] || echo "$1: about $2 s"; }
sweep_estimate() {
  local finished=(--out "$(sweep_file "$1")" --resume) plan
  # A login node is another machine than the one that wrote the file, and could not resume it.
  if $uses_slurm && [[ -z $task ]]; then finished=(); fi
  plan=$(./graphbench "${@:2}" --mix "$mix" "${finished[@]}" --dry-run 2>&1) ||
    refuse "${plan##*graphbench: }"
  echo "$1: $(grep 'to do:' <<<"$plan")"
}

# Adds up the times in such lines.
total_seconds() {
  sed 's/.* about //; s/,.*//' | awk 'BEGIN { unit["h"] = 3600; unit["min"] = 60; unit["s"] = 1 }
    { total += $1 * unit[$2] + $3 * unit[$4] } END { print total + 0 }'
}

as_time() {
  local minutes=$((($1 + 59) / 60))
  if ((minutes < 60)); then echo "$minutes min"; else
    printf '%d h %02d min\n' $((minutes / 60)) $((minutes % 60))
  fi
}

describe_plan() {
  local lines
  lines=$(each_check check_estimate && each_sweep sweep_estimate) || exit
  lines+=$'\n'"report: about $report_seconds s"
  echo "$lines"
  echo "In all: about $(as_time "$(total_seconds <<<"$lines")") on this machine, if it is idle."
}
