# shellcheck shell=bash disable=SC2154,SC2034  # Variables are shared with scripts/reproduce.
# scripts/reproduce --slurm: a job array on whole nodes, then a job that writes the report.
#
# The report compares graphs and thread counts within a mix, and never one mix with another. So a
# task takes one mix of every sweep, and no ratio has its two sides on different nodes.

slurm_tasks=(checks lookup equal update)  # By index in the array.

require_slurm() {
  command -v sbatch >/dev/null || refuse "--slurm needs sbatch, which is not on the PATH"
  local option queued
  for option in "${sbatch_options[@]}"; do
    [[ $option != @(-a*|--array*|--wrap*) ]] || refuse "--slurm sets sbatch's $option itself"
  done
  # Two jobs that wrote one file would each drop the other's runs.
  [[ -s $results/jobs ]] || return 0
  queued=$(squeue --noheader --format=%F --user="$(id -u)" | grep -Fxf "$results/jobs" | sort -u |
    xargs) || true
  [[ -z $queued ]] || refuse "--resume: its jobs are still queued or running; see scancel $queued"
}

task_seconds() {
  local mix=$1
  if [[ $1 == checks ]]; then each_check check_estimate; else each_sweep sweep_estimate; fi |
    total_seconds
}

# Also sets `unfinished`, the indices to submit, and `longest`, in seconds.
describe_slurm_tasks() {
  local index name seconds
  unfinished=() longest=0
  for index in "${!slurm_tasks[@]}"; do
    name=${slurm_tasks[index]}
    [[ ! -e $results/$name.status ]] || continue
    seconds=$(task_seconds "$name")
    echo "Task $index, $name: at most about $(as_time "$seconds") on a node like this machine"
    unfinished+=("$index") longest=$((seconds > longest ? seconds : longest))
  done
}

# job_script TASK DIRECTIVES... The user's options and SBATCH_ variables override directives.
job_script() {
  echo '#!/usr/bin/env bash'
  printf '#SBATCH %s\n' --nodes=1 --ntasks=1 --open-mode=append "${@:2}"
  printf 'exec %q --resume %q --task %s\n' "$PWD/scripts/reproduce" "$(realpath "$results")" "$1"
}

# submit OPTIONS... Reads a job script, and notes the job's number. Logs go beside the results.
submit() {
  (cd "$results" && sbatch --parsable "${sbatch_options[@]}" "$@" | sed -u 's/;.*//' >>./jobs)
}

submit_to_slurm() {
  local after_tasks=() array
  : >"$results/jobs"
  if ((${#unfinished[@]} > 0)); then
    # shellcheck disable=SC2016  # The job expands it.
    job_script '"$SLURM_ARRAY_TASK_ID"' --job-name=graphbench --exclusive --output=task-%a.log \
      --time=$((longest * 3 / 2 / 60 + 15)) | submit --array="$(IFS=, && echo "${unfinished[*]}")" ||
      [[ -s $results/jobs ]] || refuse "sbatch did not take the job array"
    array=$(<"$results/jobs")
    after_tasks=(--dependency="afterany:$array")
    echo "Submitted the job array $array. Its logs are $results/task-*.log."
  fi

  if $waits; then
    echo "Waiting for the report. The jobs go on if you press Ctrl-C or log out."
    after_tasks+=(--wait)
  fi
  job_script report --job-name=graphbench-report --output=report.log --time=15 |
    submit "${after_tasks[@]}" || {
    echo "The report's job was refused, or ended in failure; see $results/report.log." >&2
    status=1
  }
  if $waits; then report_unfinished_tasks; fi
  printf '\nResults: %s\nReport:  %s\n' "$results" "$plots/report.html"
}

report_unfinished_tasks() {
  local name
  for name in "${slurm_tasks[@]}"; do
    if [[ ! -e $results/$name.status ]]; then
      echo "The task '$name' did not finish. To go on: scripts/reproduce --resume $results" >&2
      status=1
    elif [[ $(<"$results/$name.status") != 0 ]]; then
      echo "In the task '$name', a run or a check failed." >&2
      status=1
    fi
  done
}

# run_slurm_task INDEX|report, inside a job.
run_slurm_task() {
  if [[ $1 == report ]]; then
    report_unfinished_tasks
    write_report
    return
  fi
  local name=${slurm_tasks[$1]}
  echo "Task $name on $(uname -n), with $(nproc) CPUs"
  if [[ $name == checks ]]; then each_check run_check; else mix=$name each_sweep run_sweep; fi
  echo "$status" >"$results/$name.status"
}
