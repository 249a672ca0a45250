"""The formats of genotypes, and tables of frequencies."""

import random
from contextlib import suppress

import openpyxl
import pandas as pd
import pytest

from wolfabm import InputError, InputFile, Notice
from wolfabm._genetics.diversity import diversity
from wolfabm._genetics.dog_map import STARTS
from wolfabm._genetics.reading.any_file import read_markers, with_map
from wolfabm._genetics.reading.structure import Layout

pytestmark = pytest.mark.filterwarnings("ignore::wolfabm.Notice")

# The same three animals in each.
GENEPOP = "Title\nA, B\nPop\nw1, 1012 098098\nw2 , 1010\n 000000\nPOP\nd1, 1214 098104"
GENALEX = (
    "2,3,2,2,1\nTitle,,,1,2\nid,pop,A,,B,\nw1,1,10,12,98,98\nw2,1,10,10,0,104\nd1,2,12,14,98,104"
)
TWO_ROWS = "w1 1 10 98\nw1 1 12 98\nw2 1 10 -9\nw2 1 10 -9\nd1 2 12 98\nd1 2 14 104\n"
ONE_ROW = "A B\nw1 1 10 12 98 98\nw2 1 10 10 -9 -9\nd1 2 12 14 98 104\n"
PLAIN = "id;sex;pop;A.1;A.2;B;B.1\nw1;F;1;10;12;98;98\nw2;M;1;10;10;NA;\nd1;F;2;12;14;98;104\n"
PED = "1 w1 0 0 1 -9 10 12 98 98\n1 w2 0 0 2 -9 10 10 0 104\n2 d1 0 0 1 -9 12 14 98 104\n"
MAP = "2 A 0 1\n0 B 0 0\n"
ONE_COLUMN = "id,group,A,B\nw1,1,10/12,98/98\nw2,1,10/10,NA\nd1,2,12/14,98/104\n"
VCF = (
    "##fileformat=VCFv4.2\n#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT w1 w2 d1\n"
    "1 5 A C G,T . PASS . GT:DP 0/1:3 0|0:0 1/2:8\n2 9 . A T . . . GT 0/0 ./. 0/1\n"
).replace(" ", "\t")
FREQUENCIES = "locus,allele,wolf,dog\nA,1,0.9,0.2\nA,2,0.1,0.8\nB,x,1,0.33\nB,y,,0.66\n"
SAMPLES = {
    "a.gen": GENEPOP,
    "genepop.txt": GENEPOP,
    "genalex.csv": GENALEX,
    "genalex.txt": GENALEX.replace(",", "\t"),
    "two.str": TWO_ROWS,
    "two.txt": "A B\n-1 0.5\n" + TWO_ROWS,
    "one.str": ONE_ROW,
    "plain.csv": PLAIN,
    "one-column.csv": ONE_COLUMN,
    "a.ped": PED,
}


def read(name, text, map_text=MAP, **layout):
    content = text if isinstance(text, bytes) else text.encode()
    map_file = InputFile("a.map", map_text.encode()) if name.endswith(".ped") else None
    return read_markers(InputFile(name, content), None, map_file, Layout(**layout))


def assert_the_three(found):
    labels = [
        [
            own[a] if a >= 0 else None
            for own, pair in zip(found.loci.alleles, row, strict=True)
            for a in pair
        ]
        for row in found.calls
    ]
    assert (list(found.ids), list(found.groups)) == (["w1", "w2", "d1"], ["1", "1", "2"])
    assert labels == [["10", "12", "98", "98"], ["10", "10", None, None], ["12", "14", "98", "104"]]


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize(
    ("ending", "encoding"), [("\n", "utf-8"), ("\r\n", "utf-8-sig"), ("\r", "utf-16")]
)
def test_every_format_gives_the_same_animals(name, ending, encoding):
    assert_the_three(read(name, SAMPLES[name].replace("\n", ending).encode(encoding)))


def test_genalex_in_a_workbook_and_in_a_data_frame(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes on the samples"])
    sheet = book.create_sheet("data")
    for line in GENALEX.splitlines():
        sheet.append([int(cell) if cell.isdigit() else cell or None for cell in line.split(",")])
    book.save(path := tmp_path / "a.xlsx")
    frames = [pd.read_excel(path, "data", header=row, engine="openpyxl") for row in (0, None)]
    for source in (path, *frames):
        assert_the_three(read_markers(InputFile.read(source)))


@pytest.mark.parametrize(
    ("name", "groups", "loci", "known"),
    [
        ("cats.gen", 17, 9, (237, 50, 108, 0.6267, 0.7728, 6.7257)),
        ("cats.str", 17, 9, (237, 50, 108, 0.6267, 0.7728, 6.7257)),
        ("oaks-genalex.txt", 1, 10, (262, 46, 122, 0.7031, 0.7183, 5.6231)),
        ("sheep.map", 2, 243, (100, 31, 480, 0.3280, 0.3484, 1.9249)),
    ],
)
def test_real_files_give_their_known_answers(shared, name, groups, loci, known):
    file, map_file = with_map(InputFile.read(shared / "data/genetics" / name), None)
    found = read_markers(file, map_file=map_file)
    assert (len(set(found.groups)), len(found.loci.names)) == (groups, loci)
    assert tuple(diversity(found.loci, found.calls).values()) == pytest.approx(known, abs=5e-5)


def test_plink_places_snps_by_their_base_and_skips_other_chromosomes():
    middle = (4_283_592 + 122_309_715) // 2
    snps = f"1 a {middle}\nchr2 b 1\n38 c 999999999\n0 d 5\nX e 5\n39 f 5\n"
    with pytest.warns(Notice, match="left out 2 SNP.*'e', 'f'"):
        found = read("a.ped", "f i 0 0 1 -9" + " A C" * 6, snps)
    expected = [STARTS[1] / 2, STARTS[1], STARTS[-1] - 1, -1]
    assert found.loci.places.tolist() == pytest.approx(expected, abs=1)


def test_genepop_skips_haploid_loci_and_knows_groups_by_their_last_id():
    with pytest.warns(Notice, match="haploid.*'Y one'"):
        found = read("a.gen", "T\nY one\nA\npop\n, 01 0102\nlast, 02 0101\npop dogs\n, 01 0202")
    assert list(found.loci.names) == ["A"]
    assert found.aliases == {"last": "1", "dogs": "2", "pop1": "1", "pop2": "2"}


def test_a_stated_structure_layout_is_followed():
    text = "w1 1 0 7 10 12 98 98\nw2 1 0 7 10 10 0 0\nd1 2 1 8 12 14 98 104\n"
    assert_the_three(read("a.str", text, leading_columns=4, missing=0))


def test_frequencies_are_scaled_to_one():
    found = read("f.csv", FREQUENCIES)
    assert found.shares.ravel() == pytest.approx([0.9, 0.1, 1, 0, 0.2, 0.8, 1 / 3, 2 / 3])


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.gen", GENEPOP.replace(" 098098", ""), "line 4: 'w1' has 1 genotypes, but 2 loci"),
        ("a.gen", GENEPOP.replace("1214", "012014"), "has 4 digits, where others have 6"),
        ("a.gen", GENEPOP.replace("098104", "98104"), "line 8: '98104' at locus 'B' of 'd1'"),
        ("a.gen", GENEPOP.replace("d1,", "d1"), "line 8.*lacks the comma"),
        ("a.gen", "Title\nA\n", "no line 'Pop'"),
        ("a.csv", GENALEX.replace(",0,104", ""), "line 5: 'w2' has 2 alleles, but 2 loci need 4"),
        ("a.csv", GENALEX.replace("2,3,2,2,1", "2,4,2,2,2"), "gives 4 animals, but 3 rows"),
        ("a.csv", GENALEX.replace("2,3,2,2,1", "2,3,2,1,2"), "2 rows are of the group '1'"),
        ("a.csv", GENALEX.replace("2,3,2,2,1", "3,3,2,2,1"), "3 loci, but 2 are named"),
        ("a.csv", GENALEX.replace("14", "#REF!"), "spreadsheet's error"),
        ("a.csv", GENALEX.replace("14", "1x"), "line 6: '1x' at locus 'A' of 'd1'"),
        ("a.str", ONE_ROW.partition("\n")[2], "unclear how many columns.*--leading-columns"),
        ("a.str", TWO_ROWS.replace(" 1 ", " 1 5 "), "there are 4 values, but other rows have 5"),
        ("a.str", TWO_ROWS.replace(" 1 ", " 1 5 ").replace(" 2 ", " 2 6 "), "unclear how many"),
        ("a.str", TWO_ROWS.replace("w1 1 10 98", "w1 1 10"), "line 1: there are 3 values"),
        ("a.str", TWO_ROWS.replace("w2 1 10 -9\n", "", 1), "line 4: it should begin 'w2 1'"),
        ("a.str", TWO_ROWS.replace("-9", "-1"), "--missing -1"),
        ("a.str", TWO_ROWS.replace("-9", "999"), "--missing 999"),
        ("a.str", "a 1 3 4\na 1 3 5\n1 0.5\nb 1 3 4\nb 1 4 4\n1 1\n", "line 3.*row of phases"),
        ("a.str", "1 2 3\n1 2 4\n1 3 4\n", "one row or two"),
        ("a.ped", PED.replace(" 0 104", ""), "line 2: there are 8 values, but the 2 SNPs"),
        ("f.csv", FREQUENCIES.replace("0.9", "0.5"), "of 'A' add up to 0.6"),
        ("f.csv", FREQUENCIES.replace("0.9", "90"), "90 is no frequency"),
        ("f.csv", FREQUENCIES + "B,x,0,0\n", "the allele 'x' twice"),
        ("a.txt", "Dear colleague,\nhere they are.", "does not look like"),
    ],
    ids=lambda value: value[:30],
)
def test_a_bad_file_gets_its_cause(name, text, message):
    with pytest.raises(InputError, match=message):
        read(name, text)


@pytest.mark.parametrize("name", [*SAMPLES, "f.csv", "a.map", "a.vcf"])
def test_a_damaged_file_is_refused_or_read_whole(name):
    rng = random.Random(name)
    pieces = [*'\n\n ,\t;"0-.#é²', "Pop\n", "-9", "99999999999999999999", "1e400", "NA", "٣", ""]
    for _ in range(150):
        text = SAMPLES.get(name, {"a.map": MAP, "a.vcf": VCF}.get(name, FREQUENCIES))
        for _ in range(rng.randint(1, 4)):
            at = rng.randrange(len(text) + 1)
            text = text[:at] + rng.choice(pieces) + text[at + rng.choice([0, 1, 1, 3, 12, 99]) :]
        with suppress(InputError):
            found = read("a.ped", PED, text) if name == "a.map" else read(name, text)
            assert found.loci.sizes.min() > 0
            if hasattr(found, "calls"):
                assert found.calls.shape == (len(found.ids), len(found.loci.names), 2)
                assert (found.calls < found.loci.sizes[:, None]).all()
                assert ((found.calls[:, :, 0] < 0) == (found.calls[:, :, 1] < 0)).all()


@pytest.mark.parametrize("name", [*SAMPLES, "f.csv"])
def test_check_tells_the_kind(cli, tmp_path, name):
    (tmp_path / name).write_text(SAMPLES.get(name, FREQUENCIES))
    (tmp_path / "a.map").write_text(MAP)
    kind = {"two.txt": ["--kind", "genotypes"]}.get(name, [])
    said = " ".join(cli("check", name, *kind).stdout.split())
    assert ("Groups 1 (2), 2 (1) Loci 2" if name in SAMPLES else "allele frequencies") in said
