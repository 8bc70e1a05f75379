"""Which records are one work, and which headings one agent. It is pure: summaries in, groups out.

Each level has a table, such as `work_table`, which `grouping` applies to the members that share a
blocking key. Their groups depend on no other members, and not on their order.
"""
