"""What long work needs of its process: a second one, signals, and the collector."""
