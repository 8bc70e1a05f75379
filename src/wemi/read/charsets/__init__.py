"""Character sets: which one a file is in, and its bytes as text."""
