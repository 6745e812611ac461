"""The cage: every physical bar and every solid of concrete. All outputs are read from it."""
