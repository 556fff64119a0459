"""Mutation testing of core/: makes small faults mechanically, and sees which the checks catch."""
