"""Project files and their force tables. Internal.

`reader` runs the steps: `document` reads the TOML, `validation` holds it against the `schema`, and then `geometry`,
`forces` or `loads`, `bars`, `settings` and `presentation` each make their part of the project.
"""

from rcdraw.project.reader import load

__all__ = ["load"]
