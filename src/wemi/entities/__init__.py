"""The entity layer: one node for each real work, expression, agent, subject and library.

`descriptions` sums a record up, `matching` groups the summaries, and `refresh` stores the groups.
"""
