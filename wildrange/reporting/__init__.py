"""Drawing charts and maps, and the report that holds them."""
