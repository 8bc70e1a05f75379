"""What replaces or removes what, when a record comes again or asks to be deleted."""
