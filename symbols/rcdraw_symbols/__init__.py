"""Data for the outputs of rcdraw: wording, layers and pens, title blocks. Internal."""

import tomllib
from functools import cache
from importlib.resources import files


@cache
def words(topic: str, language: str) -> dict[str, str]:
    """The texts of `wording/<topic>.toml`, where each key holds `it` and `en`."""
    table = tomllib.loads((files(__name__) / "wording" / f"{topic}.toml").read_text(encoding="utf-8"))
    return {key: texts[language] for key, texts in table.items()}
