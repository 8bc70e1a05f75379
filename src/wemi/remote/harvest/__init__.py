"""`harvest`: an OAI-PMH or SRU server's records, saved page by page and then built as one run."""
