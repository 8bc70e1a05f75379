"""Terms, IRIs, the triple builder and diagnostics.

Every other package builds on this one, which imports none of them but `codes`, for labels.
"""
