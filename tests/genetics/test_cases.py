"""Genotypes as laboratories send them. Each right q comes from a separate calculation."""

import gzip
import re
import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import wolfabm
from wolfabm import InputError, InputFile, Notice
from wolfabm._wolves.start.reading.q_values import QValues

pytestmark = pytest.mark.filterwarnings("ignore::wolfabm.Notice")
CASES = Path(__file__).parent / "cases"
MICROSATELLITES, SNPS = [0.995, 0.334, 0.997], [0.998, 0.596, 0.999]
LOCI = ["FH2004", "FH2088", "CPH2", "PEZ17", "C20.253", "CPH8", "AHT121", "FH2137"]
VCF = (CASES / "geno-snps.vcf").read_text()
QUICK = ("--animals", 10, "--jobs", 1, "--out", "out")


def q_of(file, wolves="wolf", dogs="dog", **options):
    table = wolfabm.assign(file, wolves, dogs, animals=10, **options).table("q")
    return table.set_index("id").loc[["U1", "U2", "U3"], "q"].tolist()


def facts(file, **options):
    return wolfabm.check(file, **options)[0]["facts"]


def text(content, name="a.csv"):
    return InputFile(name, content.encode())


@pytest.fixture
def clean():
    frame = pd.read_csv(CASES / "geno-year-x-y.csv")
    return frame.drop(columns=["Year", "X", "Y"])


def with_locus(frame, name, first, second):
    return frame.assign(**{f"{name}.1": first, f"{name}.2": second})


@pytest.mark.parametrize(
    ("name", "loci", "right"),
    [
        ("year-x-y.csv", 8, MICROSATELLITES),
        ("allele-1-allele-2.csv", 8, MICROSATELLITES),
        ("one-column-a-locus.csv", 8, MICROSATELLITES),
        ("sex-marker.csv", 8, MICROSATELLITES),
        ("stacks.structure", 20, [0.997, 0.597, 0.999]),
    ],
)
def test_a_case_is_read_rightly(name, loci, right):
    assert q_of(CASES / f"geno-{name}") == right
    (account,) = wolfabm.check(CASES / f"geno-{name}")
    assert account["facts"]["Loci"] == loci
    assert loci == 20 or account["facts"]["Loci read"] == str(LOCI)[1:-1]
    assert account["assumed"] == ["'Amel' is a sex marker, so it is left out."] * ("sex" in name)


@pytest.mark.parametrize(
    ("name", "message", "answer", "right"),
    [
        ("999-missing.csv", "--missing 999", {"missing": 999}, [0.983, 0.275, 0.997]),
        (
            "homozygote-written-once.csv",
            "83 genotypes have only one allele.* 0 are homozygous.*--lone-allele homozygous",
            {"lone_allele": "homozygous"},
            MICROSATELLITES,
        ),
        ("plink-01.ped", "seem to be 0 and 1.*--accept 0", {"accept": 0}, SNPS),
    ],
)
def test_a_case_in_doubt_stops_until_it_is_answered(name, message, answer, right):
    file = CASES / f"geno-{name}"
    for command in (q_of, wolfabm.check, lambda file: wolfabm.panel(file, "wolf", "dog")):
        with pytest.raises(InputError, match=message):
            command(file)
    assert q_of(file, **answer) == right


def test_the_other_answer_can_be_given():
    assert facts(CASES / "geno-999-missing.csv", accept=999)["Missing genotypes"] == 0
    once = CASES / "geno-homozygote-written-once.csv"
    assert facts(once, lone_allele="missing")["Missing genotypes"] == 83
    assert facts(CASES / "geno-sex-marker.csv", accept="Amel")["Loci"] == 9
    assert facts(CASES / "geno-dogs-from-other-lab.csv", accept="unshared")["Loci"] == 8


def test_dogs_from_another_laboratory_are_refused_until_calibrated(refused):
    file = CASES / "geno-dogs-from-other-lab.csv"
    for command in (["assign", "--wolves", "wolf", "--dogs", "dog"], ["check"]):
        assert "share no alleles, or only rare ones, at 8 of the 8" in " ".join(
            refused(*command, file).split()
        )
    frame = pd.read_csv(file)
    frame.iloc[10:20, 2:] -= 1
    assert q_of(frame) == MICROSATELLITES


@pytest.mark.parametrize(
    ("rows", "columns", "shift"),
    [
        (slice(10, 20), slice(2, 4), 1),
        (slice(20, 23), slice(2, 18), 1),
        (slice(10), slice(2, 18), 2),
    ],
    ids=["one locus", "the field animals", "half a repeat"],
)
def test_other_shifts_are_refused(clean, rows, columns, shift):
    clean.iloc[rows, columns] += shift
    with pytest.raises(InputError, match="share no alleles"):
        wolfabm.check(clean)


def test_one_stray_animal_does_not_hide_a_shift(kennel_file):
    frame = pd.read_csv(kennel_file)
    frame.iloc[31:60, 2:] += 1
    with pytest.raises(InputError, match="share no alleles"):
        wolfabm.check(frame)


def test_references_of_small_groups_are_compared_as_a_whole(clean):
    clean.iloc[10:20, 2:] += 1
    with pytest.raises(InputError, match="the wolves and the dogs share no alleles"):
        q_of(clean.assign(group=clean["id"]), list(clean["id"][:10]), list(clean["id"][10:20]))


def test_frequencies_are_checked_too():
    rows = [(locus, size, 0.5, 0) for locus in "AB" for size in (100, 104)]
    rows += [(locus, size, 0, 0.5) for locus in "AB" for size in (101, 105)]
    table = pd.DataFrame(rows, columns=["locus", "allele", "wolf", "dog"])
    with pytest.raises(InputError, match="share no alleles"):
        wolfabm.check(table)
    with pytest.raises(InputError, match="0 may mark missing"):
        wolfabm.check(table.replace(101, 0))


def test_fixed_differences_are_allowed(clean):
    frame = clean[["id", "group"]]
    for locus in "KLMNOP":
        sides = ["A"] * 10 + ["G"] * 10
        frame = with_locus(frame, locus, [*sides, "A", "A", "A"], [*sides, "A", "G", "A"])
    assert q_of(frame)[1] == 0.5


@pytest.mark.parametrize("code", [99, 888, 9999, 1, -99])
def test_other_codes_for_missing(clean, code):
    clean.iloc[20, 6:12] = code
    with pytest.raises(InputError, match=f"--missing {code}"):
        wolfabm.check(clean)
    assert facts(clean, missing=code)["Missing genotypes"] == 3


def test_homozygotes_written_once_in_one_group_only(clean):
    for at in range(2, 18, 2):
        is_same = (clean.iloc[:, at] == clean.iloc[:, at + 1]) & (clean["group"] == "field")
        clean.iloc[is_same.to_numpy(), at + 1] = 0
    with pytest.raises(InputError, match="only one allele"):
        wolfabm.check(clean)
    assert q_of(clean, lone_allele="homozygous") == MICROSATELLITES


def test_columns_out_of_step_have_no_homozygotes(clean):
    clean.iloc[:, 2:] = np.roll(clean.iloc[:, 2:], 1, axis=1)
    with pytest.raises(InputError, match="no animal is homozygous"):
        wolfabm.check(clean)


@pytest.mark.parametrize(
    ("name", "first", "second"),
    [
        ("AMELXY", 212, [212, 218] * 11 + [212]),
        ("UTM", range(612000, 612023), range(4950000, 4950023)),
        ("Born", 2021, [*range(1, 13), *range(1, 12)]),
    ],
)
def test_what_is_surely_no_locus_is_left_out(clean, name, first, second):
    with pytest.warns(Notice, match=f"'{name}'.*left out"):
        assert q_of(with_locus(clean, name, first, second)) == MICROSATELLITES


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (np.linspace(44.1, 45.3, 23).round(3), np.linspace(7.1, 7.9, 23).round(3)),
        (range(600, 623), range(20, 43)),
        ([20, 21] * 11 + [20], [21, 22] * 11 + [21]),
        (["F", *[100] * 22], ["F", *[100, 104] * 11]),
    ],
    ids=["degrees", "height and weight", "seasons", "a letter"],
)
def test_what_may_be_no_locus_stops(clean, first, second):
    frame = with_locus(clean, "Other", first, second)
    with pytest.raises(InputError, match='--ignore "Other"'):
        wolfabm.check(frame)
    assert facts(frame, ignore="Other")["Loci"] == 8
    assert facts(frame, accept="Other")["Loci"] == 9


def test_a_slip_in_a_heading_does_not_lose_the_locus(clean):
    frame = clean.rename(columns={"CPH2.2": "CHP2.2"})
    with pytest.raises(InputError, match=r'--ignore "CPH2\.1" --ignore "CHP2\.2"'):
        wolfabm.check(frame)
    assert facts(frame, ignore=["CPH2.1", "CHP2.2"])["Loci"] == 7
    with pytest.raises(InputError, match="no column or locus 'CPH9' to ignore"):
        wolfabm.check(clean, ignore="CPH9")


def test_notes_and_the_order_of_columns_change_nothing():
    backwards = pd.read_csv(CASES / "geno-year-x-y.csv").iloc[:, ::-1].to_csv(index=False)
    file = text(f"Our laboratory, 2024\n{backwards}Typed twice\n")
    assert q_of(file) == MICROSATELLITES
    assert wolfabm.check(file)[0]["assumed"] == []


def test_x_is_a_second_column_only_as_r_writes_it(clean):
    written = (CASES / "geno-year-x-y.csv").read_text().replace("Year,X,Y", "Age,X,Northing")
    assert facts(text(written))["Loci"] == 8
    blanks = ["X", *(f"X.{at}" for at in range(1, 8))]
    clean.columns = ["id", "group", *np.ravel([LOCI, blanks], "F")]
    assert q_of(clean) == MICROSATELLITES


def test_other_words_for_id_and_group_are_asked_for(clean):
    frame = clean.rename(columns={"id": "Probe", "group": "Art"})
    with pytest.raises(InputError, match="no column 'id' among 'Probe', 'Art'"):
        wolfabm.check(frame)
    assert facts(frame, columns={"id": "Probe", "group": "Art"})["Loci"] == 8


def test_a_copied_locus_and_a_doubtful_group_stop(clean):
    copied = pd.concat([clean, clean.iloc[:, 2:4]], axis=1).to_csv(index=False)
    with pytest.raises(InputError, match="several loci are named 'FH2004'"):
        wolfabm.check(text(copied))
    clean.loc[0, "group"] = "Wolf"
    assert q_of(clean) == MICROSATELLITES
    clean.loc[0, "group"] = "wolf?"
    with pytest.raises(InputError, match="may be one group"):
        wolfabm.check(clean)
    assert facts(clean, accept="wolf?")["Groups"].startswith("wolf? (1), wolf (9)")


@pytest.mark.parametrize("mark", ["", "|", "-", ":", " ", " / "])
def test_one_column_a_locus_in_other_styles(mark):
    written = (CASES / "geno-one-column-a-locus.csv").read_text().replace("/", mark)
    assert q_of(text(written)) == MICROSATELLITES
    numbered = ",".join(["id,pop", *(f"Locus_{at}" for at in range(1, 9))])
    assert q_of(text(numbered + written[written.index("\n") :])) == MICROSATELLITES


@pytest.mark.parametrize(
    "marks", [("a", "b"), ("_A", "_B"), (" (1)", " (2)"), ("_allele1", "_allele2")]
)
def test_other_headings(clean, marks):
    clean.columns = ["id", "group", *(locus + mark for locus in LOCI for mark in marks)]
    assert facts(clean)["Loci read"] == str(LOCI)[1:-1]


def test_headings_on_two_lines_and_a_row_for_each_locus(clean):
    body = clean.to_csv(index=False, header=False)
    names, copies = ",,".join(LOCI), ",Allele 1,Allele 2" * 8
    for heading in (f",,{names},\nid,group{copies}\n", f"id,group,{names},\n,{copies}\n"):
        assert q_of(text(heading + body)) == MICROSATELLITES
    rows = [
        (*row[:2], locus, *row[2 + 2 * at : 4 + 2 * at])
        for row in clean.to_numpy().tolist()
        for at, locus in enumerate(LOCI)
    ]
    long = pd.DataFrame(rows, columns=["Sample Name", "Species", "Marker", "Allele 1", "Allele 2"])
    assert q_of(long) == MICROSATELLITES
    assert facts(long)["Loci"] == 8


def test_plink_compound_genotypes():
    lines = [line.split() for line in (CASES / "geno-plink-01.ped").read_text().splitlines()]
    bases = str.maketrans("01", "AG")
    ped = "\n".join(
        " ".join([*words[:6], *re.findall("..", "".join(words[6:]).translate(bases))])
        for words in lines
    )
    assert q_of(text(ped, "a.ped"), map=CASES / "geno-plink-01.map") == SNPS


def test_vcf_takes_groups_from_the_ids():
    assert q_of(CASES / "geno-snps.vcf", "W", "D") == SNPS
    with pytest.raises(InputError, match=r"from W \(10\), D \(10\), U.*--group-table FILE"):
        q_of(CASES / "geno-snps.vcf")
    packed = InputFile("a.vcf.gz", gzip.compress(VCF.replace("0/1", "1|0").encode()))
    assert q_of(packed, "W", "D") == SNPS
    assert facts(packed)["Loci"] == 20
    with pytest.raises(InputError, match="damaged"):
        facts(InputFile("a.vcf.gz", packed.content[:-20]))


@pytest.mark.parametrize("heading", ["sample\tpopulation\n", ""])
def test_vcf_takes_groups_from_a_table(cli, clean, heading, monkeypatch):
    table = heading + clean.iloc[:20, :2].to_csv(sep="\t", index=False, header=False)
    Path("popmap.txt").write_text(table)
    options = ("--wolves", "wolf", "--dogs", "dog", "--group-table", "popmap.txt", *QUICK)
    assert cli("assign", CASES / "geno-snps.vcf", *options).returncode == 0
    monkeypatch.chdir("out")
    assert pd.read_csv("q.csv")["q"][-3:].tolist() == SNPS
    command = Path("report.html").read_text("utf-8").split("<code>")[1].split("</code>")[0]
    assert cli(*shlex.split(command)[1:], "--jobs", 1, "--out", "again").returncode == 0
    with pytest.raises(InputError, match=r"no group for 'W01'.*lacks its 'W1'"):
        facts(CASES / "geno-snps.vcf", group_table=text(table.replace("W01", "W1")))


def test_vcf_leaves_out_what_was_not_called():
    deep = re.sub(r"(\t[01]/[01])", r"\1:9", VCF).replace("\tGT\t", "\tGT:DP\t")
    assert facts(text(deep.replace("0/0:9", "0/0:0", 2), "a.vcf"))["Missing genotypes"] == 2
    other = text(VCF.replace("PASS", "LowQual", 1).replace("chr2\t", "chrX\t"), "a.vcf")
    assert facts(other)["Loci"] == 18
    assert facts(other, accept="filtered", ignore=["snp5", "chr7"])["Loci"] == 17


def test_vcf_of_contigs_keeps_every_snp():
    numbered = re.sub(r"\nchr(\d+)", lambda found: f"\n{int(found[1]) * 10}", VCF)
    assert q_of(text(numbered, "a.vcf"), "W", "D") == SNPS


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.dat", (CASES / "geno-fstat.dat").read_bytes(), "FSTAT.*Convert it to Genepop"),
        ("a.txt", b"NumIndivs 2\nNumLoci 1\nDigits 3\nFormat Lumped\n", "NewHybrids.*Genepop"),
        ("a.raw", b"FID IID PAT MAT SEX PHENOTYPE a_G\nf i 0 0 1 -9 2\n", r"\.raw.*--recode"),
        ("a.bed", b"\x6c\x1b\x01\xdc\x0f", r"\.bed.*plink --dog --bfile"),
    ],
    ids=["fstat", "newhybrids", "raw", "bed"],
)
def test_another_format_is_named(name, content, message):
    for command in (wolfabm.check, q_of):
        with pytest.raises(InputError, match=message):
            command(InputFile(name, content))


def test_panel_takes_the_answers_and_names_its_loci(cli):
    options = ("--wolves", "wolf", "--dogs", "dog", "--missing", 999, "--ignore", "CPH2", *QUICK)
    done = cli(
        "panel", CASES / "geno-999-missing.csv", *options, "--aim", "none", "--save", "plink"
    )
    assert done.returncode == 0
    report = Path("out/report.html").read_text("utf-8")
    assert all(words in report for words in ("The 7 markers", "FH2137", "--ignore CPH2", "--dog "))


def test_a_scenario_asks_and_is_answered(tmp_path):
    file = (CASES / "geno-999-missing.csv").as_posix()
    scenario = tmp_path / "s.toml"
    start = 'extends = "apennines"\n[genetics]\nwolves = "wolf"\ndogs = "dog"\n'
    scenario.write_text(f'{start}genotypes = "{file}"\n')
    with pytest.raises(InputError, match="999 may mark missing"):
        wolfabm.check(scenario)
    scenario.write_text(
        f'{start}genotypes = {{file = "{file}", ignore = ["CPH8"]}}\naccept = [999]'
    )
    (read,) = (own for own in wolfabm.check(scenario) if own["kind"] == "genotypes")
    assert read["facts"]["Loci"] == 7


def test_a_wolf_with_few_loci_is_not_called_a_hybrid(clean, tmp_path):
    clean.iloc[22, 4:] = 0
    wolfabm.assign(clean, "wolf", "dog", animals=10, out=tmp_path / "out")
    row, joined = pd.read_csv(tmp_path / "out/q.csv").iloc[22], QValues(tmp_path / "out/q.csv")
    assert joined.of("U3") is None
    assert joined.of("U2") == MICROSATELLITES[1]
    assert row["q"] < 0.975 < row["upper"]
    assert (row["rule_A"], row["rule_B"], row["too_few_loci"]) == ("unclassed", "unclassed", True)
