"""Which records are one work, and which headings one agent. docs/entities.md gives the rules.

All of it is pure: summaries in, groups out. The result does not depend on their order, nor on
summaries that share no blocking key with them.
"""
