"""The engineer's own bars: checking that they were laid, and writing a design as such."""
