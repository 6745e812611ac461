"""The engineer's own bars, from `[bars.NAME]` to the pins of the design."""
