"""IFC2X3, IFC4 and IFC4X3. Every element is meshed and then measured, so it does not matter how it was shaped."""
