"""The columns of a pedigree, and the sex that each parent's role implies."""

from functools import lru_cache
from typing import Literal

from .._io.cells import CellError, parse_choice

Sex = Literal["F", "M"]


def _id_synonyms(*words: str) -> list[str]:
    return [form for word in words for form in (word, f"{word} id", f"id {word}", f"{word} name")]


ID = {
    "id": [
        *("name", "iid"),
        *_id_synonyms("animal", "individual", "indiv", "ind", "wolf", "offspring"),
    ]
}
PARENTS = {
    "mother": [
        *("inferred mum", "mat"),
        *_id_synonyms("mother", "dam", "mom", "mum", "female parent", "maternal"),
    ],
    "father": [
        *("inferred dad", "pat"),
        *_id_synonyms("father", "sire", "dad", "male parent", "paternal"),
    ],
}
# pedtools' names. They count only together, as FID alone is PLINK's family.
SHORT_PARENTS = {"mother": "mid", "father": "fid"}
SEX = {"sex": ["gender", "sexe", "sexo"]}

SEXES: dict[Sex | Literal["?"], list[str]] = {
    "F": ["female", "fem", "♀", "w", "weiblich", "femelle", "femmina", "hembra"],
    "M": ["male", "♂", "männlich", "maschio", "macho"],
    "?": ["u", "undetermined", "nd"],
}
SEX_OF: dict[str, Sex] = {"mother": "F", "father": "M"}
ROLE_OF_SEX: dict[str | None, str] = {"F": "mother", "M": "father"}


@lru_cache(maxsize=256)
def stated_sex(cell: str) -> Sex | Literal["?"] | None:
    """None if the cell is not understood."""
    try:
        return parse_choice(cell, SEXES)
    except CellError:
        return None
