"""Running many models, on one runner, and keeping what they give."""
