"""Starting and stopping the workbench, and the parts of it that need no browser."""

import shlex
import socket
import sys
from types import SimpleNamespace

import psutil
import pytest

import regengine
from regengine.api.jobs import marked_cells
from regengine.files import shipped_folder
from regengine.options import flags
from regengine.web.answers import PROFILE_OPTIONS, answers_in
from regengine.web.bench import Bench
from regengine.web.drafts import Draft
from regengine.web.folder import Content, Folder
from regengine.web.reading import Reading
from tests.data.forms import xlsx
from tests.support import problem_of
from tests.web.driver import have_ended, opened, served


def test_without_the_extra_it_says_how_to_get_it(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "nicegui", None)
    done = cli("serve")
    assert (done.status, done.out) == (2, "")
    assert 'pip install ".[web]"' in done.err


def test_a_missing_folder_and_a_port_in_use_are_refused(cli):
    assert "there is no such folder" in cli("serve", "absent").err
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = cli("serve", "--port", taken.getsockname()[1], "--no-browser")
    assert (done.status, "leave out --port" in done.err) == (2, True)


def test_stopping_keeps_unsaved_text_and_ends_the_workers(browser, tmp_path):
    with served(tmp_path) as server, opened(browser, server) as bench:
        bench.shows("This folder has no table yet")
        bench.start_amendment("fr-cgi", "mine.yaml", "format: 1\nid: [")
        bench.shows("mine.yaml:2")
        workers = psutil.Process(server.process.pid).children()
    assert "is kept as mine-unsaved.yaml" in server.errors
    assert {each.name: each.read_text() for each in tmp_path.iterdir()} == {
        "mine-unsaved.yaml": "format: 1\nid: ["
    }
    assert workers
    assert have_ended(workers)


def test_a_shipped_rule_file_is_never_overwritten():
    folder = Folder(shipped_folder("rulesets").resolve())
    draft = Draft.opened(folder, "fr-cgi.yaml")
    draft.text += "# edited\n"
    try:
        assert "part of regengine" in problem_of(draft.save, folder, draft.name).message
    finally:
        assert folder.read("fr-cgi.yaml") == draft.on_disk


@pytest.mark.parametrize(
    "name",
    ["a:b.csv", ".hidden.csv", "NUL.csv", "a/b/c.csv", "a\n.csv", "x.py", "x" * 240 + ".csv"],
)
def test_a_name_that_could_not_be_found_again_is_refused(tmp_path, name):
    assert problem_of(Folder(tmp_path).save, name, b"").code == "bad_name"
    assert list(tmp_path.iterdir()) == []


def test_files_are_told_apart_by_their_content(tmp_path, insurer):
    (tmp_path / "2024").mkdir()
    regengine.run("fr-cgi", insurer, to_year=1980).closing.save(tmp_path / "2024" / "a.json")
    (tmp_path / "b.json").write_text("{}")
    (tmp_path / "c.yaml").write_text("format: 1\nscale: 1000\n")
    (tmp_path / "d.yml").write_text("format: 1\nid: mine\n", encoding="utf-16")
    for name in ("E.XLSX", "~$E.XLSX", "f.pdf"):
        (tmp_path / name).write_text("")
    folder = Folder(tmp_path)
    assert (folder.look(), folder.look()) == (True, False)
    contents = (Content.STATE, Content.PROFILE, Content.RULES, Content.TABLE)
    assert folder.names(*contents) == ["2024/a.json", "c.yaml", "d.yml", "E.XLSX"]


def test_saving_answers_keeps_the_rest_of_the_profile(tmp_path):
    profile = tmp_path / "p.yaml"
    accounts = "booking_accounts: [{reserve: {number: 3620}}]"
    profile.write_text(f"format: 1\ndescription: Ours\nnegative: claims\n{accounts}\n")
    reading = Reading(Folder(tmp_path), "p.yaml", {"negative": ["expenses"], "scale": "1000"})
    reading.save("p.yaml")
    assert list(map(str, reading.saved_answers())) == [
        "scale: 1000",
        "negative: claims",
        "negative: expenses",
    ]
    assert ("Ours" in profile.read_text(), "3620" in profile.read_text()) == (True, True)


def test_the_command_of_a_view_means_the_same(cli, insurer):
    keywords = {
        "column": {"expenses": ["expenses", "commissions"]},
        "kind": {"nuclear": "total"},
        "set": {"fr-cgi:profit_share": "50%"},
        "company": ["Synthetic Mutual"],
        "labelled_scales": True,
        "show_from": 2025,
        "to_year": None,
    }
    words = shlex.split(flags.command_line("run", ["fr-cgi", str(insurer)], keywords))
    rows = cli(*words[1:], "--format", "csv").out.splitlines()[1:]
    balances = regengine.run("fr-cgi", insurer, **keywords).balances
    assert balances
    assert [row.split(",")[7] for row in rows] == [str(each.closing) for each in balances]


def test_a_command_is_quoted_for_windows(monkeypatch):
    monkeypatch.setattr(flags, "os", SimpleNamespace(name="nt"))
    line = flags.command_line("simulate", ["a,b", "-x & y.csv"], {"skip": ["R&D"], "paths": 5})
    assert line == 'regengine simulate "a,b" "./-x & y.csv" --skip "R&D" --paths 5'


def test_each_figure_of_a_sheet_is_marked(tmp_path):
    header = ["line", "item", 2022, 2023, "2024 Plan"]
    rows = [["hail", "Premium", 50, 60, 70], ["hail", "Claims", 5, "x", 7], ["hail", "?", 1, 2, 3]]
    (path := tmp_path / "t.xlsx").write_bytes(xlsx(data=[header, *rows]))
    marking = marked_cells(path, rules=["fr-cgi"])
    (sheet,) = marking.sheets
    states = [[sheet.cell_marks[row, column].state for column in (2, 3, 4)] for row in (1, 2, 3)]
    assert states == [
        ["read", "read", "left_out"],
        ["read", "fault", "left_out"],
        ["doubtful", "doubtful", "left_out"],
    ]
    assert (sheet.row_marks[1].text, sheet.column_marks[2].text) == ("earned_premium", "2022")
    assert [each.code for each in marking.problems] == ["not_a_number"]


def test_every_option_of_a_profile_is_saved_and_read_again(tmp_path):
    answers = {
        "scale": "1000",
        "decimal": "comma",
        "column": {"claims": ["Schäden: brutto", "# 2"]},
        "kind": {"Hagel & Frost": "hail"},
        "negative": ["claims"],
        "percent": ["loss_ratio"],
        "sheet": ["2024"],
        "layout": {"line": "sheet"},
        "period": {"2023* (restated)": "2023"},
        "skip": ["2025 Plan", "no"],
        "add_up": True,
        "encoding": "cp850",
        "set": {"fr-cgi:profit_share": "50%", "life": "5"},
        "assume": {"fr-cgi:expenses": "0.3*earned_premium"},
    }
    assert answers.keys() == PROFILE_OPTIONS.keys() - {"labelled_scales"}  # it excludes a scale
    reading = Reading(Folder(tmp_path), None, answers)
    reading.save("p.yaml")
    assert set(reading.saved_answers()) == set(answers_in(answers))


def test_a_profile_that_could_not_be_read_again_is_not_saved(tmp_path):
    reading = Reading(Folder(tmp_path), None, {"kind": {"Agrar": "hial"}})
    assert problem_of(reading.save, "p.yaml").code == "unknown_kind"
    assert (list(tmp_path.iterdir()), reading.answers) == ([], {"kind": {"Agrar": "hial"}})


def test_answers_stay_with_their_table_and_a_scale_with_its_balances(tmp_path):
    bench = Bench(tmp_path)
    bench.choose_table("a.csv")
    bench.join_table("b.csv")
    bench.choose_table("a.csv")
    bench.reading.answers = {"scale": "1000"}
    bench.join_table("b.csv")
    assert bench.command("run", [], {}) == ("run", ["a.csv", "b.csv"], {"scale": "1000"})
    bench.choose_table("b.csv")
    assert bench.reading.keywords() == {}
    assert "scale: 1000" in problem_of(bench.join_table, "a.csv").message

    bench.fields |= {"close opening": "x.csv", "audit booked": "x.csv", "rules opening": "y.csv"}
    bench.set_options("close", {"opening_scale": "1000", "as_of": 2020})
    assert [bench.options(view) for view in ("close", "audit", "rules")] == [
        {"opening_scale": "1000", "as_of": 2020},
        {"booked_scale": "1000"},
        {},
    ]
