"""A scenario's timeline: what is done to a population, and when."""
