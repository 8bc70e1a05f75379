"""Which of a store's catalogues an input belongs to, and the options that it was built with."""
