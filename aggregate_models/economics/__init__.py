"""Farm households, prey and tigers (Damania, Stringer, Karanth and Stith 2003)."""
