"""The parameters that belong to the wolf model as a whole, or that several steps share."""

from contextlib import suppress
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import field_validator, model_validator

from .._core.model_type import Settings
from .._core.parameters import Field, Parameters
from .._io.cells import CellError
from .._io.source import READING_OPTIONS, InputFile
from .._landscape.sites import sites_in
from .limits import MAX_PACKS, MAX_WOLVES
from .start.reading.ranges import PURE, Range, parse_range


class WolfSettings(Settings):
    population: InputFile | None = Field(None, description="The table of wolves alive in year 0")
    columns: dict[str, str] = Field(
        {}, description="Your own names for that table's columns, where they cannot be guessed"
    )
    q_values: InputFile | None = Field(
        None, description="A table of id and q, as `assign` writes it, for those wolves' ancestry"
    )
    save: list[Literal["wolves", "events", "pedigree", "viability"]] = Field(
        [], description="Further tables to write for every replicate"
    )
    sheet: str | int | None = Field(None, description="The population's sheet in a workbook")
    encoding: str | None = Field(None, description="The population's encoding, such as gbk")
    ignore: list[str] | str | None = Field(
        None, description="The population's columns that are left out on purpose"
    )

    @model_validator(mode="before")
    @classmethod
    def _pass_on_to_the_file(cls, values: Any) -> Any:
        if not isinstance(values, dict) or not isinstance(values.get("population"), InputFile):
            return values
        options = {name: values.get(name) for name in READING_OPTIONS}
        return values | {"population": InputFile.read(values["population"], **options)}


class Start(Parameters):
    """The wolves of year 0 are drawn in each replicate, from a number of wolves or packs, or from
    the populations that a forecast has fitted."""

    in_place_of: ClassVar[str] = "population"
    beside_it: ClassVar[set[str]] = {"inbreeding"}
    alternatives = (("fitted", "wolves"), ("fitted", "packs"))

    wolves: int | None = Field(None, ge=2, le=MAX_WOLVES, description="Wolves, pups included")
    packs: int | None = Field(None, ge=1, le=MAX_PACKS, description="Packs, each with a pair")
    fitted: InputFile | None = Field(None, description="The folder of a forecast")
    fitted_number: int | None = Field(
        None, ge=1, description="Which of its populations; drawn with that one's parameters"
    )
    ancestry: Annotated[float, Field(ge=0, le=1)] | str = Field(
        1, description='Wolf ancestry of breeders and dispersers, or a range such as "0.75..1"'
    )

    inbreeding: float = Field(
        0,
        ge=0,
        lt=1,
        description="Mean kinship, and so inbreeding, of the founders of the pedigree",
    )

    @field_validator("ancestry", mode="before")
    @classmethod
    def _read_range(cls, value: Any) -> Any:
        if isinstance(value, list | tuple) and len(value) == 2:
            value = f"{value[0]}..{value[1]}"  # As immigration.ancestry is written.
        with suppress(ValueError):
            value = float(value) if isinstance(value, str) else value  # The app sends text.
        try:
            if isinstance(value, str) and not parse_range(value):
                raise CellError('is no range. Write one as "0.75..1", or give one number.')
        except CellError as problem:
            raise ValueError(f'"{value}" {problem}') from None
        return value

    @model_validator(mode="after")
    def _every_pack_has_a_pair(self) -> Self:
        if self.wolves and self.packs and self.wolves < 2 * self.packs:
            raise ValueError(
                f"{self.packs} packs need at least {2 * self.packs} wolves, but wolves is "
                f"{self.wolves}. Change one, or give a population file"
            )
        return self

    @property
    def ancestry_range(self) -> Range:
        if isinstance(self.ancestry, str):
            return parse_range(self.ancestry) or PURE
        return self.ancestry, self.ancestry


class Habitat(Parameters):
    """Each pack holds one of a fixed number of territories, which may be the sites of a map."""

    alternatives = (("max_packs", "sites"),)

    max_packs: int = Field(
        30,
        ge=1,
        le=MAX_PACKS,
        plausible=(15, 60),
        published=30,
        description="Number of territories. With a start of your own you must give it",
    )
    sites: InputFile | None = Field(
        None, description="A map, in place of max_packs: the table of sites from `wolfabm map`"
    )
    reach_km: float = Field(
        50,
        ge=0,
        allow_inf_nan=True,
        plausible=(25, 100),
        description="On a map, how far away mates, vacancies and rivals count as near",
    )
    territory_km2: float = Field(
        104,
        gt=0,
        plausible=(70, 200),
        published=104,
        description="Area of one territory, in km². Unless you set it, on a map it is a site's",
        source="Mancinelli et al. 2018",
    )
    pack_size: float = Field(
        4.405,
        gt=0,
        le=1000,
        plausible=(3, 8),
        published=4.405,
        description="Mean of the size limit that each pack draws every year. Unless you set it, "
        "it rises to the mean size of the packs in your table",
        source="Marucco and McIntire 2010",
    )
    pack_size_sd: float = Field(
        1.251,
        ge=0,
        le=1000,
        description="Standard deviation of that limit",
        source="Marucco and McIntire 2010",
    )
    pack_size_min: int | None = Field(None, ge=0, description="Lower bound on the size limit")
    pack_size_max: int | None = Field(None, ge=1, description="Upper bound on the size limit")

    @model_validator(mode="after")
    def _bounds_in_order(self) -> Self:
        low, high = self.pack_size_min, self.pack_size_max
        if low is not None and high is not None and low > high:
            raise ValueError(f"pack_size_min ({low}) is above pack_size_max ({high}). Swap them")
        return self

    @field_validator("max_packs", mode="before")
    @classmethod
    def _until_the_map_is_read(cls, value: Any) -> Any:
        return cls.model_fields["max_packs"].default if value is None else value

    @model_validator(mode="after")
    def _count_the_territories(self) -> Self:
        if self.sites is not None:
            territories = int(sites_in(self.sites).territory.sum())
            if not territories:
                raise ValueError(f"no site of {self.sites} is a territory. Mark some")
            vars(self)["max_packs"] = territories
            self.model_fields_set.discard("max_packs")
        return self

    def _keys_left_out(self) -> tuple[str, ...]:
        return ("sites", "reach_km") if self.sites is None else ("max_packs",)

    @property
    def area_km2(self) -> float:
        return self.max_packs * self.territory_km2


class Mating(Parameters):
    """Who may become a breeder, and with whom."""

    alternatives = (("avoid", "max_relatedness"),)

    mature_age: int = Field(
        2,
        ge=1,
        le=100_000,
        plausible=(2, 4),
        description="Youngest age at which a wolf can become a breeder",
    )
    avoid: Literal["close_kin"] | None = Field(
        "close_kin",
        description="No wolf takes its parent, offspring, sibling or half-sibling (assumed)",
    )
    max_relatedness: float | None = Field(
        None,
        published=0.125,
        ge=0,
        allow_inf_nan=True,
        plausible=(0, 0.5),
        description="In place of avoid, the highest relatedness of mates: 0.125 lets first "
        "cousins mate, inf anyone",
        source="Caniglia et al. 2014",
    )
    choice: Literal["random", "assortative"] = Field(
        "random",
        description="Whether a wolf takes any acceptable mate, or the one nearest in ancestry",
    )
    assortment: float = Field(
        0,
        ge=0,
        description="Under random choice, weighs a mate by exp(−this × the difference in ancestry)",
    )


class ParentalCare(Parameters):
    """Pups need parents. That a newborn dies with its mother is assumed."""

    newborn_death: float = Field(
        1,
        ge=0,
        le=1,
        description="Chance that a wolf of age 0 dies after the step that kills its mother",
    )
    pup_death: float = Field(
        1,
        ge=0,
        le=1,
        description="Chance that a pup dies if its pack has no breeder as mortality starts",
        source="The R package pop.wolf, for pups under seven months",
    )


class Census(Parameters):
    """How the yearly count classes wolves and pairs."""

    admixed_up_to: float = Field(
        0.9375,
        ge=0,
        le=1,
        description="Highest wolf ancestry that counts as admixed",
        source="Santostasi 2020",
    )
    related_above: float = Field(
        0.125, ge=0, description="Relatedness above which a pair counts as closely related"
    )
    hybrids: bool = Field(
        False,
        description="Whether to count hybrids by generation, and where they are",
        source="Santostasi 2020, chapters 2 and 4",
    )
    extinct_below: int = Field(
        1, ge=1, description="A census with fewer wolves than this also counts as extinction"
    )
