import numpy as np
import pytest

from wolfabm._genetics.panel import Recipe


@pytest.fixture(scope="session")
def microsatellites():
    return Recipe(12).panel([1])


@pytest.fixture(scope="session")
def kennel():
    """Rows of id, group and allele sizes: 30 wolves, 30 dogs, and three animals of known make."""
    rng = np.random.default_rng(5)

    def alleles(origins):
        return [int(rng.choice([100, 102, 104]) + 4 * dog) for _ in range(10) for dog in origins]

    rows = [[f"W{at}", "wolves", *alleles((0, 0))] for at in range(30)]
    rows += [[f"D{at}", "dogs", *alleles((1, 1))] for at in range(30)]
    return [
        *rows,
        ["pure", "field", *[100, 102] * 10],
        ["cross", "field", *[100, 108] * 10],
        ["blank", "field", *[0] * 20],
    ]


@pytest.fixture
def kennel_file(kennel, tmp_path):
    header = ["id", "group", *(f"M{locus}.{side}" for locus in range(10) for side in (1, 2))]
    path = tmp_path / "kennel.csv"
    path.write_text("".join(",".join(map(str, row)) + "\n" for row in [header, *kennel]))
    return path
