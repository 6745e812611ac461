"""The engineering of rcdraw. Units are N, mm and MPa, and compression is positive. Internal."""
