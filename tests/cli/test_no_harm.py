"""No input is replaced, no failed write loses another file, and no name steers a terminal."""

import codecs
import io
import os
import re
import shutil
import subprocess
import sys
import zipfile
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from pathlib import Path

import pytest

import regengine
from regengine.workbook.digits import loses_cents
from tests.support import ROOT, refusal_of

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it needs links and /dev/full")

TABLE = "company,line,year,earned_premium,claims,expenses\n{0},hail,2024,{1},100,100\n"
RUN = ("run", "fr-cgi", "t.csv")
CONTROL = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202e]")


def write_table(company="Grêle", premium=1000):
    Path("t.csv").write_text(TABLE.format(company, premium), encoding="utf-8")


@pytest.fixture(autouse=True)
def folder(cli):
    write_table()
    Path("base.yaml").write_text("format: 1\nid: base\nextends: fr-cgi\n")
    Path("mine.yaml").write_text("format: 1\nid: mine\nextends: base.yaml\n")
    Path("p.yaml").write_text("format: 1\nscale: 10\n")
    Path("books.csv").write_text("year,segment,closing\n2023,hail,0\n2024,hail,600\n")
    Path("open.csv").write_text("year,segment,closing\n2023,hail,0\n")
    Path("sub").mkdir()
    Path("soft.csv").symlink_to("t.csv")
    os.link("t.csv", "hard.csv")
    shutil.copy("t.csv", "new.csv")


def contents():
    return {path: path.read_bytes() for path in Path().iterdir() if path.is_file()}


@pytest.mark.parametrize(
    "command",
    [
        "run fr-cgi t.csv -o soft.csv",
        "run fr-cgi soft.csv -o hard.csv",
        "run fr-cgi t.csv -o out.csv --closing sub/../t.csv",
        "run fr-cgi t.csv -o out.json --closing sub/../out.json",
        "run mine.yaml t.csv -o out.csv --closing base.yaml",
        "check mine.yaml --companies 0 --format json -o base.yaml",
        "check mine.yaml --companies 0 -o out.json --save base.yaml",
        "diff fr-cgi mine.yaml@2024 --format json -o base.yaml",
        "diff fr-cgi fr-cgi t.csv --new-data new.csv -o new.csv",
        "inspect t.csv --profile p.yaml --format json -o p.yaml",
        "inspect t.csv --rules mine.yaml --save-profile base.yaml --force",
        "template mine.yaml --format csv -o base.yaml --force",
        "new base.yaml --extends mine.yaml --force",
        "audit fr-cgi t.csv --booked books.csv --record books.csv",
        "steady-state mine.yaml --premium 3 --claims 0=1 --format csv -o base.yaml",
    ],
)
def test_no_output_replaces_an_input(cli, command):
    before = contents()
    outcome = cli(*command.split())
    assert (outcome.status, outcome.out) == (2, "")
    assert "already uses that file" in outcome.err
    assert contents() == before


def test_the_files_behind_the_standard_streams_count(cli, monkeypatch):
    before = contents()
    with Path("t.csv").open() as table:
        monkeypatch.setattr(sys, "stdin", table)
        assert "already uses" in cli("run", "fr-cgi", "-", "-o", "t.csv").err
    with Path("t.csv").open("a") as table, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", table)
        assert "standard output: this command already uses" in cli(*RUN).err
    assert contents() == before


def test_a_read_only_file_is_refused_before_anything_is_written(cli):
    Path("new.csv").chmod(0o444)
    before = contents()
    assert "read-only" in cli(*RUN, "-o", "out.csv", "--closing", "new.csv").err
    assert contents() == before


def test_verify_keeps_what_was_audited(cli):
    cli("audit", "mine.yaml", "t.csv", "--booked", "books.csv", "--record", "sub/r.json")
    for name in ("sub/r.json", "t.csv", "books.csv", "base.yaml"):
        assert "already uses" in cli("verify", "sub/r.json", "--format", "json", "-o", name).err


def test_a_profile_can_be_updated_and_a_later_command_may_replace_an_earlier_input(cli):
    options = ("--profile", "p.yaml", "--rules", "fr-cgi", "--save-profile", "sub/../p.yaml")
    assert cli("inspect", "t.csv", *options, "--scale", "100", "--force").status == 0
    assert "100" in Path("p.yaml").read_text()
    assert cli("example", "-o", "t.csv", "--force").status == 0


def test_a_result_keeps_its_own_inputs_but_not_those_of_another_thread():
    with ThreadPoolExecutor(2) as threads:
        run, other = threads.map(regengine.run, ["fr-cgi"] * 2, ["t.csv", "new.csv"])
    audit = regengine.audit("fr-cgi", "t.csv", booked="books.csv")
    assert "already uses" in refusal_of(run.closing.save, "hard.csv")
    assert "already uses" in refusal_of(regengine.working_paper, run, "soft.csv")
    assert "already uses" in refusal_of(audit.save_record, "books.csv")
    assert run.closing == other.closing
    run.closing.save("new.csv")


def full_disk():
    return Path("/dev/full").open("w")


def closed_pipe():
    reader, writer = os.pipe()
    os.close(reader)
    return os.fdopen(writer, "w")


@pytest.mark.parametrize("broken", [full_disk, closed_pipe])
@pytest.mark.parametrize(
    "command",
    [
        "run fr-cgi t.csv --closing kept.1",
        "close fr-cgi t.csv --opening open.csv --closing kept.1 --entries kept.2",
        "audit fr-cgi t.csv --booked books.csv --record kept.1",
        "example",
        "--version",
        "verify --help",
    ],
)
def test_a_broken_output_gives_one_message_and_loses_no_file(cli, monkeypatch, broken, command):
    with broken() as stream, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", stream)
        outcome = cli(*command.split())
    assert outcome.status == 2
    assert outcome.err.count("standard output: cannot be written") == 1
    assert len(list(Path().glob("kept.*"))) == command.count("kept")


def test_files_on_a_full_disk_give_one_message(cli):
    full = ("-o", "/dev/full", "--format", "csv", "--entries", "/dev/full")
    outcome = cli("close", "fr-cgi", "t.csv", "--opening", "open.csv", *full, "--closing", "s.json")
    assert (outcome.status, outcome.err.count("cannot be written")) == (2, 1)
    assert Path("s.json").exists()


def test_a_process_whose_streams_are_both_broken_saves_its_state():
    command = [sys.executable, "-m", "regengine", *RUN, "--closing", "s.json"]
    with closed_pipe() as pipe:
        environment = os.environ | {"PYTHONPATH": str(ROOT)}
        assert subprocess.call(command, stdout=pipe, stderr=pipe, env=environment) == 2
    assert Path("s.json").exists()


class Terminal(io.StringIO):
    def isatty(self):
        return True


NAME = "A\x1b[2J\x9b\u202eB"


@pytest.mark.parametrize("form", ["table", "csv", "json", "html"])
def test_no_control_character_reaches_a_terminal(cli, monkeypatch, form):
    write_table(NAME, premium=0)  # so that the books have a finding
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", terminal := Terminal())
        outcome = cli("audit", "fr-cgi", "t.csv", "--booked", "books.csv", "--format", form)
    assert "[2J" in terminal.getvalue()
    assert not CONTROL.search(terminal.getvalue() + outcome.err)


def test_a_pipe_gets_the_exact_name_and_no_message_has_it(cli):
    write_table(NAME)
    outcome = cli(*RUN, "--format", "csv", "--closing", NAME)
    assert NAME in outcome.out
    said = (
        outcome.err + cli("example", NAME).err + cli(f"--{NAME}").err + cli("run", NAME, NAME).err
    )
    assert not CONTROL.search(said)


def test_csv_for_excel_has_a_mark_and_is_read_back(cli):
    cli(*RUN, "-o", "plain.csv")
    cli(*RUN, "-o", "marked.csv", "--bom")
    assert Path("marked.csv").read_bytes() == codecs.BOM_UTF8 + Path("plain.csv").read_bytes()
    assert Path("plain.csv").read_bytes().startswith(b"company")
    assert regengine.audit("fr-cgi", "t.csv", booked="marked.csv").checked[0].company == "Grêle"
    german = ("--opening", "open.csv", "--language", "de", "--entries", "e.csv", "--bom")
    cli("close", "fr-cgi", "t.csv", *german)
    assert Path("e.csv").read_bytes().count(codecs.BOM_UTF8) == 1


@pytest.mark.parametrize(
    ("figure", "is_lost"),
    [
        ("9999999999999.99", False),
        ("10000000000000.01", True),
        ("-10000000000000.10", False),
        ("1e20", False),
        ("1234567890123456", True),
        ("0.12345678901234567890", False),
    ],
)
def test_which_figures_lose_their_cents(figure, is_lost):
    assert loses_cents(Decimal(figure)) == is_lost


@pytest.mark.parametrize("options", [(), ("--formulas",)])
@pytest.mark.parametrize(("premium", "is_lost"), [("1000.01", False), ("123456789012345.67", True)])
def test_a_workbook_says_that_it_has_lost_cents(cli, options, premium, is_lost):
    write_table(premium=premium)
    outcome = cli(*RUN, "-o", "out.xlsx", *options)
    with zipfile.ZipFile("out.xlsx") as book:
        assert (b"only 15 digits" in book.read("xl/sharedStrings.xml")) == is_lost
    assert ("only 15 digits" in outcome.err) == is_lost
