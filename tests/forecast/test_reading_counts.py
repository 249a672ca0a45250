"""Tables of counts are read rightly, or refused with the cause."""

import json
import re
import shlex
from contextlib import chdir
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import wolfabm
from wolfabm import InputError, InputFile
from wolfabm._forecast.counts.reading import read_counts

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
        ('year,N|2020,"1,081"|2021,"1,102"|2022,"1,204"|2023,"1,301"', [1081, 1102, 1204, 1301]),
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
        (FOUR + "2023,61,-", "unknown how many wolves were removed"),
        (FOUR + "2023,61 (70-80),0", "outside its"),
        ("year,wolves,removed|2020,40,|2021,48,|2022,55,|2023,61,", "'removed' has no values"),
        ("year,wolves,shot,culled|2020,40,1,1|2021,48,2,0", "could each be 'removed'.*add them up"),
        ("year,wolves,|2020,40,1|2021,48,5|2022,55,2|2023,61,", "has no heading"),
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
    assert len(read("year,wolves|2020,120|2021,0|2022,130|2023,135").doubts) == 2


def test_a_count_with_its_interval_is_read_as_the_three_columns_are():
    apart = read("year,N,lower,upper|2020,27,22,35|2021,90,80,99|2022,996,956,1036|2023,1100,,")
    for text in (
        'year,N|2020,27 (22–35)|2021,"90 [80, 99]"|2022,"996 (956-1,036)"|2023,"1,100"',
        "year;N|2020;27 (22 - 35)|2021;90(80 to 99)|2022;996 (956–1.036)|2023;1 100",
    ):
        assert read(text).wolves.tolist() == [27, 90, 996, 1100]
        assert read(text).stated_error.tolist() == apart.stated_error.tolist()


def with_column(heading, cells, count="wolves"):
    rows = zip(range(2020, 2024), (40, 48, 55, 61), cells.split(";"), strict=True)
    lines = [f"year\t{count}\t{heading}", *("\t".join(map(str, row)) for row in rows)]
    return InputFile("counts.csv", "\n".join(lines).encode())


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Entnahmen", "0;2;3;4"),
        ("捕獲数", ";;;4"),
        ("Poistot", "ei;ei;3;ei"),
        ("Illegal removals", "1;2;3;4"),
        ("Wolves killed", "1*;2*;3 (1 pup);ca. 4"),
        ("95% CI", "(35-45);(40-55);(50-60);(55-70)"),
        ("Harvest (%)", "5;8;10;12"),
        ('Cost "$(date)" `x`!', "1.5;2;3;4"),
    ],
)
def test_a_column_of_numbers_stops_with_flags_that_work(heading, cells):
    file = with_column(heading, cells)
    with pytest.raises(InputError, match="are not read") as stop:
        read_counts(file)
    name = re.search(r'--ignore "([^"$`!]*)" ', str(stop.value))[1]
    series, account = read_counts(InputFile.read(file, ignore=[name]))
    assert (series.removed.sum(), account.columns_left_out) == (0, [heading])


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("source", "Smith 2020;Smith 2021;;Agency"),
        ("surveyed", "2020-03-01;01/03/2021;1 Mar 2022;"),
        ("notes", ";;2 pups were found dead;mild winter"),
        ("spare", ";;;"),
        ("season", "winter;winter;winter;winter"),
        ("", "1;2;3;4"),
    ],
)
def test_other_columns_are_quiet(heading, cells):
    assert read_counts(with_column(heading, cells))[1].assumed == []


@pytest.mark.parametrize(
    ("count", "removed"),
    [
        ("Wolf population estimate", "Legal removals"),
        ("Minimum number of wolves", "Wolves removed"),
        ("Estimate (95% CI)", "Total removed"),
        ("TotalWolves", "No. of wolves culled"),
    ],
)
def test_headings_are_found_by_their_words(count, removed):
    series, _ = read_counts(with_column(removed, "NA;2;none;4", count))
    assert (series.wolves[-1], series.removed.tolist()) == (61, [0, 2, 0, 4])


def test_a_heading_that_states_another_level_stops():
    file = with_column("note", ";;;", "N (80% CI)")
    with pytest.raises(InputError, match=r"--interval 0\.80"):
        read_counts(file, {"wolves": "N (80% CI)"})
    assert read_counts(file, {"wolves": "N (80% CI)"}, interval=0.8)[0].wolves[0] == 40


def test_one_message_asks_for_everything():
    text = "Vuosi,Laumat,Sudet|2020,4,40|2021,5,48|2022,6,55|2023,7,61"
    with pytest.raises(InputError, match=r'year="Vuosi".*wolves="Sudet".*--ignore "Laumat"'):
        read(text)
    with pytest.raises(InputError, match=r'wolves="Gesamt".*--ignore "Individuals"'):
        read_counts(with_column("Gesamt", "90;99;120;130", "Individuals"))


def test_a_role_that_is_said_to_be_absent_leaves_its_column_out():
    series, _ = read_counts(with_column("packs", "4;5;6;7"), {"packs": ""})
    assert np.isnan(series.packs).all()


def test_a_forecast_keeps_the_columns_that_it_ignored(cli):
    Path("c.tsv").write_bytes(with_column("Elk seen", "9;8;7;6").content)
    quick = ("--no-hindcast", "--particles", 20, "--years", 1, "--jobs", 1, "--out", "fit")
    assert cli("forecast", "c.tsv", "--ignore", "Elk seen", *quick).returncode == 0
    words = shlex.split(
        json.loads(Path("fit/forecast.json").read_text(encoding="utf-8"))["command"]
    )
    with chdir("fit"):
        again = cli(*words[1:], "--jobs", 1, "--out", "../again")
    assert again.returncode == 0, again.stderr
    assert wolfabm.load("again").table("forecast").equals(wolfabm.load("fit").table("forecast"))
    assert "Wolves removed" in Path("fit/report.html").read_text(encoding="utf-8")


def test_check_knows_a_table_of_counts():
    table = pd.DataFrame({"year": range(2020, 2025), "wolves": [40, 48, 55, 61, 66], "harvest": 2})
    (account,) = wolfabm.check(table)
    assert account["kind"] == "table of counts"
    assert account["columns"]["removed"] == "harvest"
    assert account["facts"]["Counts"] == "5, from 2020 to 2024"
