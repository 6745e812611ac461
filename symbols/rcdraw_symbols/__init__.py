"""Data for the outputs of rcdraw: wording, layers and pens, title blocks. Internal."""

import tomllib
from functools import cache
from importlib.resources import files


@cache
def words(topic: str, language: str) -> dict[str, str]:
    """The texts of `wording/<topic>.toml` and of each `<topic>.<part>.toml`, where a key holds `it` and `en`."""
    parts = [part for part in (files(__name__) / "wording").iterdir() if part.name.startswith(f"{topic}.")]
    tables = [tomllib.loads(part.read_text(encoding="utf-8")) for part in sorted(parts, key=str)]
    return {key: texts[language] for table in tables for key, texts in table.items()}
