import csv
import json


def test_json_is_one_object(run):
    result = run("zeta", "радиатор", "РСВ", "--size", 15, "--wall", "light", "--format", "json")
    answer = json.loads(result.stdout)
    assert (answer["zeta"], answer["cells"][0]["printed"]) == (0.75, "0,75")
    assert [other["zeta"] for other in answer["others"]] == [0.5]


def test_csv_is_one_row(run):
    result = run("zeta", "globe-valve", "--size", 20, "--table", "46-2", "--format", "csv")
    [row] = csv.DictReader(result.stdout.splitlines())
    assert (row["zeta"], row["cells"]) == ("8.0", "46-2-zeta-components:7:4")


def test_people_see_the_tables_side_by_side_and_warnings_apart(run):
    result = run("zeta", "globe-valve", "--size", 20)
    lines = [line.split()[:2] for line in result.stdout.splitlines()[-3:]]
    assert lines == [["П2.2", "10.5"], ["П2.3", "10"], ["46-2", "8"]]
    assert "light 12.4" in result.stderr


def test_without_a_name_it_lists(run):
    assert len(json.loads(run("zeta", "--table", "46-2", "--format", "json").stdout)) == 16
    assert "Грязевик" in run("zeta").stdout


def test_words_that_fit_several_fittings_answer_nothing(run):
    result = run("zeta", "ball valve", "--size", 20)
    assert (result.exit_code, result.stdout) == (2, "")
    assert "ball-valve-full-bore" in result.stderr
