"""The 38 autosomes of the dog, laid end to end as one line of whole-numbered places.

The figures are the ends of the genetic maps of Campbell, Bhérer, Morrow, Boyko and Auton (2016),
G3 6: 3517, doi 10.1534/g3.116.034678. Bases are those of canFam3.1.
"""

from bisect import bisect_right
from itertools import accumulate

# Female, male and average length in cM, and the first and last mapped base.
_AUTOSOMES = (
    (95.54, 85.17, 90.12, 4_283_592, 122_309_715),
    (78.36, 64.77, 71.66, 3_621_442, 85_062_551),
    (75.63, 62.64, 68.77, 5_604_604, 91_556_345),
    (76.46, 55.85, 66.10, 5_840_941, 87_934_673),
    (95.67, 68.00, 81.70, 1_243_143, 88_673_195),
    (67.30, 59.17, 63.11, 455_434, 77_489_595),
    (70.31, 47.59, 58.81, 180_153, 80_809_723),
    (60.10, 57.07, 57.83, 2_763_496, 72_510_424),
    (62.66, 50.65, 55.67, 876_259, 60_812_630),
    (66.85, 55.26, 61.17, 2_125_046, 69_293_175),
    (58.71, 48.36, 53.60, 4_087_888, 74_253_347),
    (61.01, 52.90, 55.91, 82_400, 72_115_946),
    (54.05, 45.71, 49.52, 4_067_434, 62_932_928),
    (51.49, 45.22, 48.11, 7_309_849, 60_600_364),
    (48.69, 44.57, 46.43, 4_913_124, 64_007_939),
    (52.23, 37.86, 45.03, 6_692_748, 58_967_916),
    (63.44, 50.07, 56.58, 5_285_642, 63_501_532),
    (55.33, 52.01, 53.71, 3_203_856, 55_355_125),
    (53.22, 49.99, 52.29, 3_189_264, 53_349_320),
    (52.64, 55.38, 53.59, 4_356_904, 58_000_062),
    (51.66, 44.16, 47.84, 4_450_666, 50_719_350),
    (52.21, 49.67, 50.57, 2_513_263, 61_217_407),
    (49.31, 44.47, 46.63, 1_203_392, 52_291_577),
    (49.71, 53.74, 51.50, 1_029_209, 47_233_919),
    (56.49, 48.57, 52.44, 6_038_820, 51_469_123),
    (46.66, 41.16, 43.81, 2_407_850, 38_657_286),
    (48.31, 48.70, 47.01, 444_525, 42_191_669),
    (51.11, 39.62, 45.41, 4_526_049, 40_963_512),
    (49.96, 42.06, 44.75, 913_671, 41_543_120),
    (43.89, 37.30, 40.20, 5_433_983, 39_826_282),
    (51.82, 38.07, 44.32, 580_882, 39_466_279),
    (46.13, 41.68, 43.78, 114_049, 37_999_255),
    (45.46, 36.01, 40.75, 447_033, 30_994_965),
    (48.69, 38.71, 43.36, 624_977, 41_979_553),
    (41.87, 30.59, 35.88, 1_164_664, 26_257_078),
    (41.77, 29.61, 35.95, 251_708, 30_523_428),
    (45.59, 36.18, 40.42, 1_364_851, 30_583_437),
    (41.67, 27.38, 33.68, 246_006, 23_695_770),
)
CHROMOSOMES = len(_AUTOSOMES)
FEMALE, MALE, AVERAGE = range(3)
#: The length of each chromosome, on each of those three maps.
MORGANS = tuple(tuple(row[sex] / 100 for row in _AUTOSOMES) for sex in (FEMALE, MALE, AVERAGE))

# Places are measured on the average map. The whole line fits in 31 bits.
PLACES_PER_CM = 1_000_000
#: Where each chromosome starts, and then where the last one ends.
STARTS = (0, *accumulate(round(row[AVERAGE] * PLACES_PER_CM) for row in _AUTOSOMES))
LENGTH = STARTS[-1]


def place_at(chromosome: int, share: float) -> int:
    """The place that lies a share of the way along a chromosome, numbered from 1."""
    start, end = STARTS[chromosome - 1], STARTS[chromosome]
    return start + round(min(max(share, 0), 1) * (end - start - 1))


def place_of_base(chromosome: int, base: int) -> int:
    """The place of a base, linearly between the chromosome's first and last mapped ones."""
    first, last = _AUTOSOMES[chromosome - 1][3:]
    return place_at(chromosome, (min(base, last) - first) / (last - first))


def locate(place: int) -> tuple[int, float, int]:
    """The chromosome of a place, its distance along it in cM, and its base."""
    chromosome = bisect_right(STARTS, place)
    start, end = STARTS[chromosome - 1], STARTS[chromosome]
    first, last = _AUTOSOMES[chromosome - 1][3:]
    base = first + round((place - start) / (end - start - 1) * (last - first))
    return chromosome, (place - start) / PLACES_PER_CM, base
