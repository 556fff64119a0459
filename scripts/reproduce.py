"""What scripts/reproduce starts. See docs/artifact.md."""

from graphbench_tools.launcher import launch

launch("reproduce", needs=[])
