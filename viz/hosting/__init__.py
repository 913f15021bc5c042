"""Solara's server, set up to work offline and to answer only its own pages."""
