"""Brings a record of format 1 up to date, as far as the record alone allows."""

from typing import Any

from .._core.labels import split_label

# Format 1 knew by its name what a column measures.
_SIZES = {"wolves": "individuals", "packs": "groups", "breeding_pairs": "groups"}
_SHARES = ("prevalence", "resident_share", "mean_ancestry", "realised_ancestry", "heterozygosity")
_NOUNS = {
    "prevalence": "the share of hybrids",
    "mean_ancestry": "wolf ancestry",
    "mean_inbreeding": "inbreeding",
}


def migrate(content: dict[str, Any]) -> None:
    """Changes the record's JSON in place. What is malformed is left for validation to name."""
    for label, variant in _entries(content.get("variants")).items():
        if "cell" not in variant:  # Release 1.0 stored labels alone.
            variant["name"], variant["cell"] = split_label(label)
    for name, column in _entries(content.get("columns")).items():
        column["size"] = _SIZES.get(name)
        column["is_share"], column["noun"] = name in _SHARES, _NOUNS.get(name, "")


def _entries(table: Any) -> dict[str, dict[str, Any]]:
    items = table.items() if isinstance(table, dict) else ()
    return {name: entry for name, entry in items if isinstance(entry, dict)}
