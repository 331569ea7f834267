"""Reading a pasted triangle, and not taking a plain sequence for one."""

import pytest

from store.queries.pasted import Query, parse_query, read_as
from streamgen.errors import InputError
from streamgen.rows import table, trimmed

STIRLING = [[1], [1, 1], [1, 3, 1], [1, 7, 6, 1]]


def rows_in(text):
    return [trimmed(row) for row in parse_query(text).rows]


@pytest.mark.parametrize(
    "text",
    [
        "1\n1 1\n1 3 1\n1 7 6 1",
        "1; 1, 1; 1, 3, 1; 1, 7, 6, 1; ...",
        "Triangle begins:\n  1;\n  1,  1;\n  1,  3,  1;\n  1,  7,  6,  1;\n  ...",
        "%e A008277 1;\n%e A008277 1, 1;\n%e A008277 1, 3, 1;\n%e A008277 1, 7, 6, 1;",
        "T begins:\nn\\k 1 2 3 4 ...\n1: 1\n2: 1 1\n3: 1 3 1\n4: 1 7 6 1\n... - A. Lang, May 2015",
        "[1] 1\n[2] 1 1\n[3] 1 3 1\n[4] 1 7 6 1",
        "n=1: 1\nn=2: 1, 1\nn=3: 1, 3, 1\nn=4: 1, 7, 6, 1",
        "2: 1\n4: 1 1\n6: 1 3 1\n8: 1 7 6 1",
        "1 1\n2 1 1\n3 1 3 1\n4 1 7 6 1",
        "1 [1]\n2 [1, 1]\n3 [1, 3, 1]\n4 [1, 7, 6, 1]",
        "[[1], [1, 1], [1, 3, 1], [1, 7, 6, 1]]",
        "Out[2]= {{1}, {1, 1}, {1, 3, 1}, {1, 7, 6, 1}}",
        "[1,0,0,0;1,1,0,0;1,3,1,0;1,7,6,1]",
        "array([[1, 0, 0, 0],\n [1, 1, 0, 0],\n [1, 3, 1, 0],\n [1, 7, 6, 1]])",
        "1,,,\r\n1,1,,\r\n1,3,1,\r\n1,7,6,1\r\n",
        ",1,2,3,4\n1,1,,,\n2,1,1,,\n3,1,3,1,\n4,1,7,6,1",
        "n,k0,k1,k2,k3\n1,1,,,\n2,1,1.0,,\n3,1,3.0,1.0,\n4,1,7.0,6.0,1.0",
        "k 0 1 2 3\nn\n1 1.0 NaN NaN NaN\n2 1.0 1.0 NaN NaN\n3 1 3 1 NaN\n4 1 7 6 1",
        "n\\k 1 2 3 4 sum\n1 1 1\n2 1 1 2\n3 1 3 1 5\n4 1 7 6 1 15",
        "|n\\k|0|1|2|3|\n|-|-|-|-|-|\n|1|1| | | |\n|2|1|1| | |\n|3|1|3|1| |\n|4|1|7|6|1|",
        "n\\k & 1 & 2 & 3 & 4\\\\\\hline\n1 & 1\\\\\n2 & 1 & 1\\\\\n3&1&3&1\\\\\n4&1&7&6&1",
        "\n".join(table([list(map(str, row)) for row in STIRLING])),
    ],
)
def test_rows_as_people_paste_them(text):
    assert rows_in(text) == STIRLING


@pytest.mark.parametrize(
    ("header", "line"),
    [
        ('n,k,"T(n,k)"', "{n},{k},{count}"),
        ("count\tk\tn", "{count}\t{k}.0\t{n}"),
        ("n;k;count;note", "{n};{k};{count};checked, twice"),
        ("n k partitions", "{n} {k} {count}"),
    ],
)
def test_one_cell_on_each_line(header, line):
    lines = [
        line.format(n=n, k=k, count=count)
        for n, row in enumerate(STIRLING, 1)
        for k, count in enumerate(row)
    ]
    assert rows_in("\n".join([header, *reversed(lines)])) == STIRLING


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("1\n2 1\n3 3 1\n4 6 4 1", [[1], [2, 1], [3, 3, 1], [4, 6, 4, 1]]),
        ("1 0 0 0\n2 1 0 0\n3 3 1 0\n4 6 4 1", [[1], [2, 1], [3, 3, 1], [4, 6, 4, 1]]),
        ("1 0\n2 0 1\n3 0 2 1\n4 0 6 3 1", [[], [0, 1], [0, 2, 1], [0, 6, 3, 1]]),
        ("1\n1,,1\n2,3,,1", [[1], [1, 0, 1], [2, 3, 0, 1]]),
        ("1\n1 _\n1 3 1", [[1], [1, None], [1, 3, 1]]),
        ('1\n1,1\n1,"1,701",1', [[1], [1, 1], [1, 1701, 1]]),
        ("1\n1 1\n1 1,701 1", [[1], [1, 1], [1, 1701, 1]]),
    ],
)
def test_first_columns_and_cells_that_could_be_mistaken(text, rows):
    read = parse_query(text).rows
    assert [[*row, *[0] * (9 - len(row))] for row in read] == [
        [*row, *[0] * (9 - len(row))] for row in rows
    ]


@pytest.mark.parametrize(
    "text",
    [
        "16\n256\n4,096\n65,536\n1,048,576",
        "16\n256\n4 096\n65 536\n1 048 576",
        "16; 256; 4,096; 65,536; 1,048,576",
        "16 256\n4,096 65,536\n1,048,576",
        "1 16\n2 256\n3 4,096\n4 65,536\n5 1,048,576",
        "1: 16\n2: 256\n3: 4 096\n4: 65 536\n5: 1 048 576",
        "n,a(n),ms\n1,16,0\n2,256,0\n3,4096,1\n4,65536,1\n5,1048576,9",
        "n,k,count\n1,2,16\n2,2,256\n3,2,4096\n4,2,65536\n5,2,1048576",
        "[1] 16 256\n[3] 4096 65536\n[5] 1048576",
    ],
)
def test_a_plain_sequence_whose_lines_grow_is_no_triangle(text):
    assert parse_query(text) == Query((16, 256, 4096, 65536, 1048576))


@pytest.mark.parametrize("header", ["", "n,a(n),ms\n"])
def test_a_table_that_starts_with_zeros_is_no_triangle(header):
    assert parse_query(f"{header}1,0,0\n2,1,0\n3,1,1\n4,1,1\n5,2,1") == Query((0, 1, 1, 1, 2))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1: 1\n2: 1 1\n3: 1 3 1\n5: 1 15 25 10 1", "row 5 follows row 3"),
        ("n\\k 1 2 3\n1 1\n2 1 1\n2 1 1\n3 1 3 1", "row 2 follows row 2"),
        ("1\n1 1\n1 3 1\n...\n1 15 25 10 1", "consecutive"),
        ("n\\k 1 2 3\n1 1\n2 1 x\n3 1 3 1", "'x'"),
        ("n,k,T\n1,1,1\n2,1,1\n2,1,5", r"T\(2,1\) has two values"),
        ("n,k,T\n1,1,1\n2,1,1\n2,999999,5", "100,000 cells"),
    ],
)
def test_a_faulty_triangle_is_refused_with_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_query(text)


def test_the_reading_is_reported():
    text = "1 1\n2 1 1\n3 1 3 1"
    assert read_as(parse_query(text), text) == "3 rows of a triangle: 1; 1, 1; 1, 3, 1"
