def calibrate() -> None:
    """Solve from records."""
