def fit() -> None:
    """Fit a census."""
