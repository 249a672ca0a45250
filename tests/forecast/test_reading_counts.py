"""Tables of counts are read rightly, or refused with the cause."""

import numpy as np
import pandas as pd
import pytest

import wolfabm
from wolfabm import InputError, InputFile
from wolfabm._models.counts.reading import read_counts

pytestmark = pytest.mark.filterwarnings("ignore::wolfabm.Notice")


def read(text, **options):
    return read_counts(InputFile("counts.csv", text.replace("|", "\n").encode()), **options)[0]


@pytest.mark.parametrize(
    ("text", "wolves"),
    [
        ('year,wolves|2020,645|2021,783|2022,"1,081"|2023,"1,002"', [645, 783, 1081, 1002]),
        ("year,wolves|2020,645|2021,783|2022,1.081|2023,1.002", [645, 783, 1081, 1002]),
        ("year,wolves|2020,645.7|2021,783.8|2022,1.081|2023,1002.5", [645.7, 783.8, 1081, 1002.5]),
        ("year;wolves|2020;645,7|2021;783,8|2022;1.081|2023;1 002", [645.7, 783.8, 1081, 1002]),
        ("year;wolves|2020;645|2021;783|2022;1,081|2023;990", [645, 783, 1081, 990]),
        ("year,wolves|2020,17.125|2021,35.4|2022,47.701|2023,50", [17.125, 35.4, 47.701, 50]),
        (
            "year,N|2020,117.125|2021,135.400|2022,147.701|2023,150.002",
            [117.125, 135.4, 147.701, 150.002],
        ),
        ("year,wolves|2020,40|2021,45-52|2022,50–60|2023,61", [40, 48.5, 55, 61]),
        ("year,wolves|2023,61|2022,55|2021,48|2020,40", [40, 48, 55, 61]),
        ("Jahr;Wölfe|2019/20;40|2020/2021;48|2021-22;55|2022–23;61", [40, 48, 55, 61]),
        (
            "year,wolves|2019,|2020,40|2021,NA|2022,55|2024,61|2025,70",
            [40, np.nan, 55, np.nan, 61, 70],
        ),
    ],
)
def test_counts_as_people_write_them(text, wolves):
    series = read(text)
    assert series.first_year == 2020
    np.testing.assert_allclose(series.wolves, wolves)


FOUR = "year,wolves,removed|2020,40,0|2021,48,2|2022,55,3|"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (FOUR + "2022,61,0", "2022 is on line 4 too"),
        (FOUR + "2023,-61,0", "is negative"),
        (FOUR + "2023,61,-4", "is negative"),
        (FOUR + "2023,61,2.5", "not a whole number"),
        (FOUR + "2023,61,10%", "percentage"),
        (FOUR + "2023,61,3-5", "is a range"),
        (FOUR + "2023,61,1.000", "two ways"),
        (FOUR + "2023,61,400", "400 wolves are removed in the year to 2023, but 55"),
        (FOUR + "2023,61,0|2024,,400", "400 wolves are removed"),
        (FOUR + "2023,,0", "at least 4 years with a count, and there are 3"),
        (FOUR + "2023,145-52,0", "runs downward"),
        (FOUR + "2023,about 60,0", "not a number"),
        (FOUR + "2022/23,61,0", "written in two ways"),
        (FOUR + "2203,61,0", "too long after"),
        ("year,wolves|2019/21,4|2021/22,5|2022/23,6|2023/24,7", "not one winter"),
        ("year,wolves|2020,1.081|2021,1.102|2022,1.204|2023,1.301", "two ways"),
        ("year,wolves|2020,783|2021,1.08|2022,990|2023,995", "without a mark"),
        ("year,wolves|2020,0|2021,0|2022,0|2023,0", "every count is 0"),
        ("year,wolves,packs|2020,8,40|2021,9,45|2022,9,45|2023,9,45", "more packs than wolves"),
        ("year,moose|2020,1|2021,2|2022,4|2023,9", "no column 'wolves' or 'packs'"),
        ("year,wolves,lower|2020,40,30|2021,41,30|2022,42,30|2023,49,30", "both the columns"),
        ("year,wolves,lower,upper|2020,40,45,50|2021,41,,|2022,42,,|2023,49,,", "outside its"),
        ("year,wolves", "counts.csv"),
    ],
)
def test_what_cannot_be_read_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_removals_may_be_listed_after_their_count():
    before = read("year,wolves,removed|2020,40,9|2021,48,1|2022,55,2|2023,61,3|2024,,4")
    after = read(
        "year,wolves,harvest|2020,40,1|2021,48,2|2022,55,3|2023,61,4", removals="after-count"
    )
    assert before.removed.tolist() == after.removed.tolist() == [0, 1, 2, 3, 4]
    assert before.last == after.last == 3


def test_removals_across_missing_rows_are_spread():
    series = read("year,wolves,removed|2020,40,|2023,48,9|2024,55,2|2025,61,")
    assert series.removed.tolist() == [0, 3, 3, 3, 2, 0]


def test_errors_and_intervals_become_the_sd_of_the_log():
    head, rest = "2020,999,", "|2021,999,,|2022,999,,|2023,999,,"
    by_se = read(f"year,wolves,se,note|{head}100,{rest}")
    by_interval = read(f"year,wolves,lower,upper|{head}821,1215{rest}")
    by_80 = read(f"year,wolves,lower,upper|{head}879,1136{rest}", interval=0.8)
    for series in (by_se, by_interval, by_80):
        np.testing.assert_allclose(series.stated_error, 0.1, atol=0.001)


def test_likely_slips_are_doubted():
    series = read("year,wolves,problem kills|2020,120,1|2021,0,1|2022,130,2|2023,135,0")
    assert len(series.doubts) == 3
    assert "'problem kills' was not read" in series.doubts[0]


def test_check_knows_a_table_of_counts():
    table = pd.DataFrame({"year": range(2020, 2025), "wolves": [40, 48, 55, 61, 66], "harvest": 2})
    (account,) = wolfabm.check(table)
    assert account["kind"] == "table of counts"
    assert account["columns"]["removed"] == "harvest"
    assert account["facts"]["Counts"] == "5, from 2020 to 2024"
