"""What scripts/reproduce runs, here or on a cluster."""
