"""A run of `build` or `convert`: inputs in batches, workers that map them, and the report.

`updates` decides which record replaces or removes which.
"""
