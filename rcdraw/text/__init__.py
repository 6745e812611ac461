"""Text for people: wording, the notation of bars, and typed text made safe."""
