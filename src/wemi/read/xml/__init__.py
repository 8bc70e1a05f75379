"""XML, read safely: cut into records, its entities resolved, then parsed with no DOCTYPE."""
