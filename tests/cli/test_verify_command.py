import pytest


@pytest.fixture
def verify(cli, save):
    save("g.txt", "a b\nb c\nc d\n")
    return lambda name, text, *more: cli("verify", "g.txt", save(name, text), *more)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("c.txt", "a b 0\nb c 1\nc d 0\n"),
        ("c.txt", "0\n1\n0\n"),
        ("c.csv", "Colour;v;u\n0;c;d\n0;a;b\n1.0;b;c\n"),
        ("c.csv", "from,to,layer\nb,a,0\nc,b,1\nd,c,0\n"),
        ("c.json", "[0, 1, 0]"),
        ("c.json", '{"1": 1, "0": 0, "2": 0}'),
        ("c.json", '[["d", "c", 0], ["a", "b", 0], ["b", "c", 1]]'),
        ("c", '{"links": [{"source": "a", "target": "b", "color": 0}, ["b", "c", 1], ["c", "d", 0]]}'),
    ],
)
def test_colourings_from_other_tools(verify, name, text):
    expected = "proper and complete: 3 edges in 2 colours, cost 4\noptimal: it meets the lower bound 4\n"
    assert verify(name, text) == (0, expected, "")


def test_an_unknown_header_is_noted(verify):
    run = verify("c.csv", "x,y,z\na,b,0\nb,c,1\nc,d,0\n")
    assert (run.code, "line 1 is read as the header" in run.err) == (0, True)


def test_a_dearer_colouring_shows_its_distance(verify, save):
    run = verify(
        "c.csv", "u,v,slot\na,b,day\nb,c,night\nc,d,day\n", "--costs", save("t.csv", "day;3\nnight;1\n")
    )
    assert run.code == 0
    assert "cost 7\nwithin 28.6% of optimal: the lower bound is 5" in run.out


@pytest.mark.parametrize(
    ("text", "code", "message"),
    [
        ("a b 0\nb c 1\nc d 1\n", 1, "edges ('b', 'c') and ('c', 'd') both have colour 1 at vertex 'c'"),
        ("a b 0\nc d 0\n", 1, "edge ('b', 'c') has no colour"),
        ("", 1, "edge ('a', 'b') has no colour"),
        ("a b 0\nb c 1\nc d 0\nd e 1\n", 1, "line 4: the edge ('d', 'e') is not in the graph"),
        ("a b 0\nb a 2\nb c 1\nc d 0\n", 1, "more often"),
        ("a b 0\nb c red\nc d 0\n", 2, "line 2: the colour 'red'"),
        ("a b\nb c\n", 2, "expected a column named 'color'"),
    ],
)
def test_faults(verify, text, code, message):
    run = verify("c.txt", text)
    assert (run.code, run.out) == (code, "")
    assert message in run.err


@pytest.mark.parametrize("output", ["out.csv", "out.json"])
@pytest.mark.parametrize(
    ("text", "flags"),
    [
        ("1 2\n2 1\n2 3\n3 2\n", []),
        ("1 2\n2 1\n2 2\n", ["--duplicates", "keep"]),
        ("1 2 0.5\n1 2 7\n", []),
        ("color,from,to,x,y\nred,p,q,a,b\nblue,p,r,b,c\n", ["--columns", "x,y"]),
        ("9,a,b\n8,b,c\n", ["--columns", "2,3"]),
        ("source,target\n", []),
    ],
)
def test_reads_back_all_that_solve_writes(cli, save, output, text, flags):
    save("g.txt", text)
    assert cli("solve", "g.txt", "-o", output, *flags).code == 0
    assert "optimal: it meets" in cli("verify", "g.txt", output, *flags).out
