"""What each page holds on the server, and what its browser side may ask of it."""
