"""Whatever the bytes, a reader gives a result or an InputError that names the file."""

import os
from contextlib import suppress
from io import BytesIO
from random import Random
from zipfile import ZipFile

import pytest
from openpyxl import Workbook

from wolfabm._check.api import check
from wolfabm._errors import InputError
from wolfabm._io.source import InputFile
from wolfabm._io.table import read_table
from wolfabm._pedigree.coefficients import Coefficients
from wolfabm._pedigree.reader import read_pedigree
from wolfabm._wolves.start.reading.wolf_table import read_population

pytestmark = pytest.mark.filterwarnings("ignore::wolfabm._errors.Notice")

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", 400))
SAMPLE = """id,sex,age,pack,breeder,mother,father,ancestry,seen
A,F,4,North,yes,,,1,2024-03-14
B,M,5,North,yes,0,NA,0.875,14/03/2024
C,?,1..2,North,no,A,B,0.9375,1 May 24
0,M,2,0,no,A,X,,
"""
PIECES = [
    *",;\t| \n\r\"'#=%.-/?0129ABFM\0é²٣İ\u2028\ufeff",
    *[
        "",
        "NA",
        "id",
        "sep=",
        "sep=\n",
        "Total",
        "1,234",
        "1e999",
        "9e+99",
        "9" * 5000,
        "yes",
        "# ",
    ],
]


def mutate(text, rng):
    for _ in range(rng.randint(1, 4)):
        start = rng.randrange(len(text) + 1)
        text = text[:start] + rng.choice(PIECES) + text[start + rng.choice([0, 0, 1, 1, 3, 40]) :]
    return text


def read_every_cell(file, columns):
    table = read_table(file)
    for row in table:
        for name in table.header[:12]:
            for read in (row.text, row.number, row.whole_number, row.yes_no, row.date):
                with suppress(InputError):
                    read(name)


def work_out_inbreeding(file, columns):
    Coefficients(read_pedigree(file, columns), file.path)


def outcomes(content):
    for reader in (read_every_cell, work_out_inbreeding, read_population):
        try:
            reader(InputFile("f.csv", content), {})
            yield "read"
        except InputError as error:
            assert str(error).startswith("f.csv"), content
            yield "refused"


@pytest.mark.parametrize("separator", [",", ";", " "])
def test_damaged_text(separator):
    rng, seen = Random(separator), set()
    for _ in range(ROUNDS):
        text = mutate(SAMPLE.replace(",", separator), rng)
        encoding = rng.choice(["utf-8", "utf-8", "cp1252", "utf-16", "utf-16-be"])
        seen.update(outcomes(text.encode(encoding, "replace")[: rng.choice([None, None, -1, 30])]))
    assert seen == {"read", "refused"}


def test_random_pieces_and_bytes():
    rng, seen = Random(1), set()
    for _ in range(ROUNDS):
        seen.update(outcomes("".join(rng.choices(PIECES, k=rng.randrange(12))).encode()))
        seen.update(outcomes(rng.randbytes(rng.randrange(12))))
    assert seen == {"read", "refused"}


@pytest.mark.parametrize(
    "sample",
    [
        'year,wolves,packs,removed,note\n2019/20,27 (22–35),4,,a\n2020/21,"956-1,036",9,3,\n'
        "2021/22,990,,0,\n2022/23,1.081,99,12,\n2023/24,1100,100,7,b\n",
        "Year,Individuals,Total wolves,lower 95,upper\n2020,4,40,30,50\n2021,5,48,40,60\n",
        "pack,adults,pups,dog share,x\nA,2,3,0..0.25,1\nB,2,0,10%,2\ndispersers,4,,0,3\n",
        "id,sex,age,pack,breeder,status,class,Mutter\nA,F,3,N,yes,alive,wolf,\nB,M,1,N,no,dead,,\n",
        "id,q,lower,upper\nA,0.99,0.9,1\nB,50%,0.4,0.6\n",
        "year,quota\n2020,3\n2021,\n2022,10\n",
        "dec_jan_mm,oct_jun_mm\n10,200\n20,999\n",
    ],
)
def test_damaged_tables_of_each_kind(sample):
    rng, refusals = Random(sample), 0
    for _ in range(ROUNDS // 8):
        try:
            check(InputFile("f.csv", mutate(sample, rng).encode()))
        except InputError:
            refusals += 1
    assert refusals


def test_damaged_workbooks():
    book, saved = Workbook(), BytesIO()
    for line in SAMPLE.splitlines():
        book.active.append(line.split(","))
    book.save(saved)
    original, rng, seen = ZipFile(saved), Random(2), set()
    for _ in range(ROUNDS // 20):
        damaged = BytesIO()
        with ZipFile(damaged, "w") as archive:
            for name in original.namelist():
                part = original.read(name).decode()
                archive.writestr(name, mutate(part, rng) if rng.random() < 0.2 else part)
        seen.update(outcomes(damaged.getvalue()))
    assert seen == {"read", "refused"}


@pytest.mark.parametrize("piece", ["1", "'", " ", '"', "(", "é", "1,", "a\n", "# ", "1 ", "-"])
def test_long_runs_do_not_hang(piece):
    run = piece * (20_000 if len(piece) == 1 else 2_000)
    assert len([*outcomes(f"{run}x,{SAMPLE}".encode())]) == 3
    assert len([*outcomes(SAMPLE.replace("0.875", f"{run}x").encode())]) == 3
