"""Which outputs there are, running their writers, and putting the files in place."""
