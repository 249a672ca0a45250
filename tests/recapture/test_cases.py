"""Files that are easily misread: each is read rightly, or the cause is named."""

import json
import warnings
from pathlib import Path

import pytest
from pytest import approx

from wolfabm import InputError
from wolfabm._recapture.histories import spell
from wolfabm.recapture import Model, estimate_prevalence, read_histories

CASES = Path(__file__).with_name("cases")
ROWS = ["1101", "1010", "0110", "0101", "1000"]
SAMPLES = (
    (CASES / "samples-leading-zeros.csv").read_text().replace("007,", "A,").replace("7,2", "A,2")
)


def fit(cli, name, *flags):
    flags += ("--rule", "B") if name.startswith(("samples", "formula")) else ()
    return cli("prevalence", CASES / name, "--survival", "constant", "--bootstrap", 0, *flags)


@pytest.mark.parametrize(
    ("name", "causes"),
    [
        ("samples-id-is-the-sample.csv", ["'ID'", "every row", '--column animal="AnimalRef"']),
        ("formula-q-stored-as-zero.xlsx", ["formula"]),
        ("histories-two-means-dead.csv", ["Code 2", "always ends", "found dead"]),
        ("letter-states.inp", ["letters ('H', 'W')", "1 (parental), 2 (hybrid) or 3"]),
        ("histories-stored-as-numbers.xlsx", ["as a number", "lost digits", "as text"]),
        ("samples-without-q.csv", ["is needed", "q = 1"]),
        ("histories-hybrid-column.csv", ["hybrids are coded 2", '--ignore "hybrid"']),
        ("live-dead-pairs.inp", ["live-dead pairs", "keep only the odd columns"]),
    ],
)
def test_the_message_names_the_cause(cli, name, causes):
    done = fit(cli, name)
    assert done.returncode == 2
    assert [cause for cause in causes if cause not in done.stderr] == []
    assert "--transition" not in done.stderr


@pytest.mark.parametrize(
    ("name", "flags", "right", "note"),
    [
        ("samples-failed-genotype.csv", [], {"animals": 4}, "'failed'"),
        ("samples-leading-zeros.csv", [], {"animals": 4}, "'7' and '007'"),
        ("samples-id-is-the-sample.csv", ["--column", "animal=AnimalRef"], {"animals": 4}, ""),
        (
            "samples-marker-other-name.csv",
            [],
            {"naive": approx([1 / 3, 1 / 2, 2 / 3, 0])},
            "",
        ),
        ("samples-without-q.csv", ["--column", "q="], {"animals": 4}, "taken as parental"),
        ("histories-hybrid-column.csv", ["--ignore", "hybrid"], {"animals": 6}, ""),
        ("histories-flag-beside-months.csv", [], {"occasions": 4}, ""),
        ("histories-dates-out-of-order.csv", [], {"seen": [3, 2, 3, 2]}, "not in the order"),
        ("histories-missing-years.csv", [], {"intervals": [1, 3, 1]}, "from 2016 to 2019"),
        ("histories-totals-row.csv", [], {"animals": 4, "naive": [0, 0, 0, 0]}, "line 6"),
        ("histories-headed-format.txt", [], {"animals": 62}, ""),
        ("histories-headed-with-comments.txt", [], {"animals": 32, "occasions": 4}, ""),
        (
            "live-dead-pairs.inp",
            ["--assignment", "first", "--not-searched", "none"],
            {"animals": 30},
            "",
        ),
        ("dot-occasion.inp", [], {"not_searched": [3]}, "detection[occasion 3]=0"),
        ("dot-first.inp", [], {"animals": 6, "not_searched": []}, "not sampled"),
        ("histories-na-occasion.csv", [], {"not_searched": [2]}, "detection[occasion 2]=0"),
    ],
)
def test_the_right_reading_is_taken(cli, name, flags, right, note):
    done = fit(cli, name, "--json", *flags)
    assert done.returncode == 0, done.stderr
    found = json.loads(done.stdout)
    found |= {key: [row[key] for row in found["prevalence"]] for key in ("seen", "naive")}
    assert {key: found[key] for key in right} == right
    assert note in done.stderr
    assert note in " ".join(found["account"]["assumed"])


def test_half_converted_dates(cli):
    done = fit(cli, "samples-dates-half-converted.xlsx", "--period", "1 month", "--json")
    assert "swapped" in done.stderr
    if done.returncode != 2:
        assert [row["seen"] for row in json.loads(done.stdout)["prevalence"]] == [2, 2, 3]


def test_real_files_are_read_without_a_word(shared):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        files = [*shared.glob("data/*.inp"), *shared.glob("data/*-histories.txt")]
        assert len(files) >= 5
        for histories in map(read_histories, files):
            estimate_prevalence(
                histories, Model(transition=0.2) if histories.animals > 999 else Model()
            )


@pytest.fixture
def read(tmp_path):
    def run(text, name="data.csv", **options):
        (tmp_path / name).write_text(text, encoding="utf-8")
        with warnings.catch_warnings(record=True) as notes:
            warnings.simplefilter("always")
            histories = read_histories(tmp_path / name, **options)
        return histories, " ".join(str(note.message) for note in notes)

    return run


def table(header, extra=None, rows=ROWS):
    lines = [f"W{n},{','.join(row)}" for n, row in enumerate(rows)]
    lines = [f"{line},{cell}" for line, cell in zip(lines, extra, strict=True)] if extra else lines
    return "\n".join([f"id,{header}", *lines]) + "\n"


@pytest.mark.parametrize(
    ("header", "intervals"),
    [
        ("X2015,X2016,X2017,X2018", None),
        ("Nov,Dec,Jan,Feb", None),
        ("Aug,Oct,Dec,Feb", None),
        ("2020-01-31,2020-02-29,2020-03-31,2020-04-30", None),
        ("2015-06-03,2016-06-10,2017-05-28,2018-06-05", None),
        ("201511,201512,201601,201602", None),
        ("2009/10,2010/11,2011/12,2012/13", None),
        ("visit_a,visit_b,visit_c,visit_d", None),
        ("y2015,y2016,y2019,y2020", [1, 3, 1]),
        ("2015/16,2016/17,2018/19,2019/20", [1, 2, 1]),
        ("t1,t2,t4,t5", [1, 2, 1]),
        ("Mai,Juni,September,Oktober", [1, 3, 1]),
        ("Nov-19,Dec-19,Mar-20,Apr-20", [1, 3, 1]),
        ("2019-11,2019-12,2020-03,2020-04", [1, 3, 1]),
        ("01/05/2020,08/05/2020,22/05/2020,29/05/2020", [7, 14, 7]),
        ("X2020.01.01,X2020.02.01,X2020.05.01,X2020.06.01", [1, 3, 1]),
    ],
)
def test_intervals_are_read_from_the_headings(read, header, intervals):
    histories, notes = read(table(header))
    assert list(map(spell, histories.events)) == ROWS
    assert list(histories.intervals) == (intervals or [1, 1, 1])
    assert ("unequally" in notes) if intervals else not notes
    assert read(histories.to_frame().to_csv(index=False))[0].intervals == histories.intervals
    assert read(table(header), intervals="equal")[0].intervals == (1, 1, 1)


@pytest.mark.parametrize(
    "header",
    [
        "Mar,Jan,Feb,Apr",
        "2017,2015,2016,2018",
        "15.03.2020,15.01.2020,15.02.2020,15.04.2020",
        "2020_1,2019_1,2019_2,2020_2",
    ],
)
def test_occasions_are_put_in_order(read, header):
    histories, notes = read(table(header), intervals="equal")
    assert (histories.events > 0).sum(axis=0).tolist() == [3, 2, 3, 2]
    assert "not in the order" in notes


@pytest.mark.parametrize(
    ("header", "cells", "doubt"),
    [
        ("spring,summer,autumn,winter,collared", "01010", "'collared' may be .* an occasion"),
        ("2015,2016,2017,2018,adult", "01010", "'adult' may be .* an occasion"),
        ("t1,t2,t3,t4,class", ["wolf", "cross", "wolf", "wolf", "cross"], "coded 2"),
        ("t1,t2,t3,t4,q", ["0.99", "0.7", "0.98", "1", "0.85"], "coded 2"),
        ("t1,t2,t3,t4,sex", "MFMMF", ""),
        ("t1,t2,t3,t4,times", "32221", ""),
    ],
)
def test_columns_beside_the_occasions(read, header, cells, doubt):
    text, name = table(header, cells), header.rpartition(",")[2]
    if doubt:
        with pytest.raises(InputError, match=f'{doubt}.*--ignore "{name}"'):
            read(text)
    histories, notes = read(text, ignore=[name] if doubt else None)
    assert (list(map(spell, histories.events)), notes) == (ROWS, "")
    assert histories.account["columns_left_out"] == [name]


def test_headings_of_no_series_are_confirmed(read):
    text = table("first,second,third,fourth,male", "01010")
    with pytest.raises(InputError, match="'fourth', 'male' all occasions"):
        read(text)
    assert list(map(spell, read(text, occasion_columns="2:5")[0].events)) == ROWS


def test_dates_that_give_two_sets_of_intervals_need_their_order(read):
    text = table("01/02/2020,01/03/2020,02/04/2020,03/09/2020")
    with pytest.raises(InputError, match="--date-order"):
        read(text)
    assert read(text, date_order="mdy")[0].intervals == approx(
        [1 / 30.4375, 32 / 30.4375, 34 / 30.4375]
    )


@pytest.mark.parametrize("label", ["Summa", "all wolves", "", "99"])
def test_a_row_of_totals_under_any_name(read, label):
    histories, notes = read(table("t1,t2,t3,t4") + f"{label},3,3,2,2\n")
    assert histories.animals == 5 and "line 7" in notes


@pytest.mark.parametrize("mark", [".", "-", "", "ns", "x", "-9", "#N/D"])
@pytest.mark.parametrize("at", [0, 2, 4])
def test_any_mark_for_a_whole_occasion_means_no_search(read, mark, at):
    rows = [[*row[:at], mark, *row[at:]] for row in ROWS]
    histories, _ = read(table("t1,t2,t3,t4,t5", rows=rows))
    assert histories.not_searched == (at + 1,)
    assert read(histories.to_frame().to_csv(index=False))[0].not_searched == (at + 1,)


def test_an_empty_occasion_is_asked_about_unless_chance_explains_it(read):
    few, many = (f"11010 {n};\n01011 {n};\n" for n in (1, 10))
    with pytest.raises(InputError, match=r"--not-searched 3.*--not-searched none"):
        read(many, "a.inp")
    assert read(many, "a.inp", not_searched="3")[0].not_searched == (3,)
    assert read(many, "a.inp", not_searched="none")[0].not_searched == ()
    assert read(few, "a.inp")[0].not_searched == ()


@pytest.mark.parametrize("word", ["no amp", "mixed", "n.d.", "?", "", "fehlgeschlagen", "0"])
def test_any_word_for_a_failed_genotype(read, word):
    histories, notes = read(SAMPLES + f"{word},2023-09-02,\n{word},2023-11-03,\n", rule="B")
    assert histories.animals == 4 and "left out 2 sample" in notes


def test_days_without_a_year_keep_their_order(read):
    text = table("15.01.,29.01.,12.02.,25.03.")
    with pytest.raises(InputError, match="--intervals equal"):
        read(text)
    assert list(map(spell, read(text, intervals="1,1,3")[0].events)) == ROWS


def test_sample_ids_with_one_repeat_are_doubted(read):
    text = (CASES / "samples-id-is-the-sample.csv").read_text().replace("S4", "S1")
    with pytest.raises(InputError, match='animal="AnimalRef"'):
        read(text)


def test_an_animal_without_q_is_still_an_animal(read):
    histories, notes = read(
        SAMPLES + "U,2023-09-02,0.5\nE1,2023-09-02,\nE1,2023-11-03,\n", rule="B"
    )
    assert (histories.animals, notes) == (6, "")


@pytest.mark.parametrize(
    ("name", "carrier", "others", "named"),
    [
        ("K-locus", "yes", "no", True),
        ("mtDNA", "dog", "wolf", True),
        ("Hundeallel", "x", "", True),
        ("status", "dead", "alive", True),
        ("sex", "1", "0", False),
    ],
)
def test_a_column_that_singles_out_animals_is_named(read, name, carrier, others, named):
    header, *rows = SAMPLES.splitlines()
    rows = [f"{row},{carrier if row[0] == 'D' else others}" for row in rows]
    text = "\n".join([f"{header},{name}", *rows])
    if named:
        with pytest.raises(InputError, match=f'--ignore "{name}"'):
            read(text, rule="B")
    histories, notes = read(text, rule="B", ignore=[name] * named)
    assert (histories.animals, notes) == (4, "")


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.csv", "id,t1,t2,t3\nA,W,0,W\nB,0,H,H\nC,W,W,0\n", "letters"),
        ("a.csv", "id,ch\nA,1.0101E+17\nB,1.1001E+17\n", "lost digits"),
        ("a.csv", "ch,Anzahl\n101,12\n110,7\n011,9\n", "may be a count"),
        ("a.csv", "id,ch\nF-01,101\nF01,110\n", "look like one animal"),
        ("a.csv", "Anzahl,ch\n12,101\n7,110\n9,011\n", "may be a count"),
        ("a.txt", "2 1 0 1\n3 1 1 0\n1 0 1 0\n1 0 0 1\n", "may be a count"),
        ("a.csv", "id,date,q\nLuna,2020-01-01,1\nLuna,2020-03-01,1\nLnua,2020-05-01,1\n", "a slip"),
        ("a.inp", "1.01 1;\n1101 1;\n", "not sampled, yet other animals"),
        ("a.inp", "1140 1;\n1101 1;\n", "found dead"),
        ("a.txt", "H: S: RC:\n101 3 0\n110 2 -1\n", "not released"),
        ("a.csv", "id,date,q\n9.85121E+14,2020-01-01,1\n", "lost digits"),
    ],
)
def test_other_files_of_these_kinds(read, name, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text, name)
