"""The tools that read graphbench's JSON."""
