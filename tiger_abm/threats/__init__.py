"""What goes beyond Carter et al.: each threat is a small class that the schedule calls."""
