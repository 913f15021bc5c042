"""Fitting the five forms of Cromsigt et al. to a census: ``wildrange fit``."""
