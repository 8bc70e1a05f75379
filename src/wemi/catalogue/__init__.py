"""What a reader is told of a record or an entity: its kind, label, shelfmark and relations.

The pages, the search index and its cards all ask here, so they say the same.
"""
