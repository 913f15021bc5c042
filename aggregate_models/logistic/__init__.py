"""Exponential, logistic and Fowler growth, with removals (Cromsigt et al. 2002)."""
