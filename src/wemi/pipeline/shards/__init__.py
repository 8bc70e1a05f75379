"""`convert --shared`: workers read the input and write compressed shards; the client only directs.

`plan` cuts the input into jobs, `mapping` makes a shard of each, and `reporting` finds the records
that later ones overrule. Each step runs on a worker, and can be run again.
"""
