"""One record, finding aid or table to triples: a folder for each format that wemi reads."""
