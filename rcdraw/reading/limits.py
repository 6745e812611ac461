"""How large any input may be. Each limit lies well above real buildings, and is tested before memory is spent."""

MB = 2**20

PROJECT_MB = 20
TABLE_MB = 200
"""A table of forces, or the export of an analysis."""
IFC_MB = 1_000
OFFICE_MB = 10
"""A title block or a logo."""
REGISTER_MB = 200
WORKBOOK_UNPACKED_MB = 500
MOST_EXPANSION = 100
"""How many times its own size an archive may unpack to. Real ones stay under 30."""

MOST_ROWS = 2_000_000
MOST_CELLS = 40_000_000
MOST_TITLE_ITEMS = 20_000
MOST_LOGO_PIXELS = 25_000_000

MOST_GRID_LINES = 500
MOST_STOREYS = 100
MOST_MEMBERS = 20_000
"""Also of points, of bearings and of the entries under any one heading."""
MOST_COMBINATIONS = 1_000
MOST_STATIONS = 1_000
MOST_FORCE_ROWS = 10_000_000
"""Stations times combinations over all members, once the combinations of each share their stations."""
MOST_VARIANTS = 100

# Sizes are in mm, unless named otherwise.
STOREY_HEIGHTS = (500.0, 15_000.0)
SHORTEST, LONGEST = 200.0, 30_000.0
"""Of a member."""
FARTHEST = 1e11
"""Of any point from the origin of a model, which may be that of a map."""
SHALLOWEST_BEAM, DEEPEST_BEAM = 100.0, 3_000.0
PITCHES = (25.0, 500.0)
SMALLEST_CM, LARGEST_CM = 5, 3000
"""Of the sides of a section."""
THICKEST_CM = 200
"""A section thicker than this both ways has almost surely been written in mm."""
