"""What people do in the workbench, in a real browser."""

import json
import shutil

import openpyxl
import psutil
import pytest
import yaml

import regengine
from tests.support import ROOT
from tests.web.driver import expect, have_ended

pytestmark = pytest.mark.xdist_group("workbench")

# Under fr-cgi, 75% of each profit is added: 300, then 150, and then 100 is released.
HAIL = """line,year,earned_premium,claims,expenses
hail,2020,1000,400,200
hail,2021,1000,600,200
hail,2022,1000,900,200
"""
AMENDMENT = """format: 1
id: levy
extends: fr-cgi
title: A levy
examples:
  - title: A tenth is released
    each_row: {line: hail, earned_premium: 1000, expenses: 200}
    rows: [{year: 2021, claims: 400}, {year: 2022, claims: 800}]
    expect: [{year: 2022, closing: 270}]
steps:
  - id: levy
    after: clawback
    cite: Reform 🇫🇷, art. 2
    when: year == 2022
    release: 10% * balanse"""


def cells_of(path, tmp_path):
    book = openpyxl.load_workbook(shutil.copy(path, tmp_path / "read.xlsx"), data_only=True)
    return {sheet.title: list(sheet.values) for sheet in book}


def test_from_a_workbook_to_the_paper_of_the_command(bench, typed, tmp_path):
    bench.use_table("mutual.xlsx", (ROOT / "tests/faults/books/mutual.xlsx").read_bytes())
    expect(bench.page.get_by_role("gridcell", name="Hagel, claims", exact=True)).to_be_visible()
    bench.open("Close")
    bench.open("The year")
    bench.choose("Regime", "de-rechversv:")
    bench.choose("Opening", "mutual.xlsx")
    command = bench.command("The year")
    expect(command).to_have_text("regengine close de-rechversv mutual.xlsx --opening mutual.xlsx")
    balances = json.loads(typed(command, "--format", "json").out)["balances"]
    hail = next(each for each in balances if each["segment"] == "Hagel")

    year = bench.result("The year")
    year.get_by_text(f"{float(hail['closing']):,.2f}").first.click()
    why = year.locator("tr.why:visible")
    while "mutual.xlsx, sheet 'Historie', row" not in why.inner_text():
        why.locator("details:not([open]) > summary").first.click()

    typed(command, "-o", tmp_path / "paper.xlsx", "--closing", tmp_path / "state.json")
    paper = cells_of(bench.download("Working paper"), tmp_path)
    assert paper == cells_of(tmp_path / "paper.xlsx", tmp_path)
    assert float(hail["closing"]) in [row[7] for row in paper["Roll-forward"]]
    assert bench.download("Closing state").read_text() == (tmp_path / "state.json").read_text()
    assert bench.download("Booking entries").read_bytes().startswith(b"\xef\xbb\xbfdebit,credit")


def test_from_a_typo_to_a_changed_chart_and_a_file_that_check_accepts(bench, typed):
    bench.use_table("hail.csv", HAIL)
    bench.start_amendment("fr-cgi", "levy.yaml")
    bench.open("Effect")
    effect = bench.result("Effect")
    expect(effect).to_contain_text("the reserve is the same: 350.00")
    chart_before = effect.locator("figure svg").inner_html()

    bench.rewrite(AMENDMENT)
    expect(bench.page.locator(".underlined.fault")).to_have_text("balanse")
    bench.shows("did you mean 'balance'?")
    expect(bench.pane("Effect").locator("iframe")).to_have_count(0)
    for key in ("Backspace", "Backspace", "c", "e"):
        bench.page.keyboard.press(key)
    # The levy comes before the release for the loss, so it is a tenth of 450.
    expect(effect).to_contain_text("the reserve is 45.00 lower: 305.00 against 350.00")
    expect(effect).to_contain_text("Examples: 1 of 1 pass")
    expect(bench.page.locator(".underlined")).to_have_count(0)
    assert effect.locator("figure svg").inner_html() != chart_before

    bench.page.keyboard.type(" + 0 * profit_share * balance", delay=40)
    for _ in range(3):
        bench.page.keyboard.press("Control+ArrowLeft")
    expect(bench.page.locator(".at-cursor")).to_contain_text("parameter · ratio · CGI")
    bench.page.reload()
    expect(bench.editor).to_contain_text("10% * balance + 0 * profit_share * balance")
    bench.editor.press("Control+s")
    bench.shows("Saved as levy.yaml")
    assert regengine.check(bench.folder / "levy.yaml", companies=5).ok
    assert "305.00 against 350.00" in typed(bench.command("Effect")).out

    bench.rewrite(AMENDMENT.replace("10% * balanse", "20% * balance"))
    expect(effect).to_contain_text("Examples: 0 of 1 pass")
    expect(bench.page.locator(".underlined.fault")).to_have_text("2022")
    bench.press("Run the search")
    expect(bench.result("Search")).to_contain_text("The two differ for a synthetic company")


def test_from_wrong_books_to_their_finding(bench):
    bench.page.on("filechooser", lambda chooser: None)  # the browser must know of it in good time
    bench.use_table("hail.csv", HAIL)
    bench.open("Audit")
    bench.choose("Regime", "fr-cgi:")
    books = "year,segment,closing\n2019,hail,0\n2020,hail,300\n2021,hail,450\n2022,hail,{}\n"
    with bench.page.expect_file_chooser() as chooser:
        bench.page.get_by_role("button", name="Drop the booked balances").first.press("Enter")
    wrong = {"name": "books.csv", "mimeType": "text/csv", "buffer": books.format(420).encode()}
    chooser.value.set_files(wrong)
    audit = bench.result("Audit")
    expect(audit).to_contain_text("The audit has 1 finding")
    expect(audit.locator("section", has_text="Findings").last).to_contain_text("350.00")
    verified = regengine.verify(bench.download("Audit record"))
    assert (verified.ok, verified.findings) == (True, 1)

    (bench.folder / "books.csv").write_text(books.format(350))  # as if saved from Excel
    expect(audit).to_contain_text("The books are clean")


def test_doubts_are_settled_from_lists_and_kept_in_a_profile(bench):
    rows = ["in TEUR", "Sparte;Position;2022;2023", "Agrar;Beiträge;1.200;1.350"]
    rows += [";Schäden;-640;-910", ";Verwaltung;160;140"]
    bench.use_table("hagel.csv", "\n".join(rows))
    for doubt in ("decimal: comma", "scale: 1000", "negative: claims"):
        bench.press(doubt)
        bench.answer("Apply")
    expect(bench.page.locator(".ag-cell.mark-doubtful").first).to_contain_text("not read")
    bench.press("column: COLUMN = Verwaltung")
    bench.dialog.get_by_label("Column", exact=True).fill("expenses")
    bench.answer("Apply")
    bench.press("Agrar: other")
    bench.choose("Kind", "hail")
    bench.answer("Apply")
    bench.shows("The table is read without a doubt.")
    bench.page.get_by_role("gridcell", name="-640").click()
    bench.shows("Agrar, 2022, claims = 640,000")
    bench.press("Save as the profile")
    bench.answer("Save")
    profile = bench.folder / "hagel.profile.yaml"
    result = regengine.run("fr-cgi", bench.folder / "hagel.csv", profile=profile)
    assert [each.closing for each in result.balances] == [300_000, 525_000]

    bench.press("Take back kind: Agrar = hail")
    bench.answer("Remove it")
    assert yaml.safe_load(profile.read_text()).keys() >= {"scale", "decimal", "column", "negative"}
    assert "kind" not in yaml.safe_load(profile.read_text())
    bench.use_table("hail.csv", HAIL)
    expect(bench.command("Cells")).to_have_text("regengine inspect hail.csv")


def test_the_forecast_follows_the_keys_of_the_slider(bench):
    bench.use_table("hail.csv", HAIL)
    bench.open("Close")
    bench.choose("Regime", "fr-cgi:")
    bench.choose("Opening", "None")
    bench.open("Forecast")
    # 350 and 75% of what is left of 1,000 after expenses of 200 and the claims.
    expect(bench.result("Forecast")).to_contain_text("closes 2023 at 425.00")
    bench.page.locator(".q-slider [tabindex='0']").focus()
    for _ in range(2):
        bench.page.keyboard.press("ArrowRight")
    expect(bench.result("Forecast")).to_contain_text("closes 2023 at 410.00")
    expect(bench.command("Forecast")).to_contain_text("--loss-ratio 72%")


def test_no_file_is_given_out_from_figures_that_have_changed(bench):
    (bench.folder / "before.csv").write_text(HAIL)
    bench.use_table("changing.csv", HAIL)
    bench.open("Close")
    bench.open("The year")
    bench.choose("Regime", "fr-cgi:")
    bench.drop("opening.csv", "year,segment,layer,closing\n2021,hail,2021,0.15\n")
    year = bench.result("The year")
    expect(year).to_contain_text("A notice puts these figures in doubt")
    bench.press("opening scale: 1000")
    bench.answer("Apply")
    expect(year).to_contain_text("closes 2022 at 50.00")
    bench.drop("whole.csv", "year,segment,layer,closing\n2021,hail,2021,150\n")
    expect(bench.command("The year")).to_have_text(
        "regengine close fr-cgi changing.csv --opening whole.csv"
    )

    (state := bench.folder / "state-fr-cgi-2022.json").write_text("an earlier one")
    bench.press("Keep in the folder")
    bench.page.locator(".q-menu").get_by_text(state.name).click()
    expect(bench.dialog).to_contain_text(state.name)
    (bench.folder / "changing.csv").write_text(HAIL.replace("900", "850"))
    bench.answer("Replace it")
    bench.shows("A file has changed meanwhile")
    assert state.read_text() == "an earlier one"
    expect(year).to_contain_text("closes 2022 at 100.00")

    bench.open("Restated")
    bench.choose("Opening", "None")
    bench.choose("Earlier table", "before.csv")
    expect(bench.result("Restated")).to_contain_text("50.00 higher: 400.00 against 350.00")


def test_a_comparison_and_a_fan_chart_that_can_be_cancelled(bench, server, insurer):
    bench.use_table("insurer.csv", insurer.read_bytes())
    bench.open("Compare")
    for name in ("fr-cgi:", "de-1978:"):
        bench.page.get_by_role("checkbox", name=name).press("Space")
    expect(bench.result("Comparison")).to_contain_text("under 2 rule sets", ignore_case=True)
    bench.open("Fan chart")
    bench.fill("Paths", "9000000")
    bench.press("Draw the fan chart")
    expect(bench.pane("Fan chart").get_by_role("status")).to_contain_text(" of ")
    busy = [each for each in psutil.Process(server.process.pid).children() if each.children()]
    processes = [*busy, *(child for each in busy for child in each.children())]
    bench.press("Cancel")
    bench.shows("Cancelled.")
    assert have_ended(processes)
    bench.fill("Paths", "50")
    bench.press("Draw the fan chart")
    expect(bench.result("Fan chart")).to_contain_text("from 50 paths")
    assert bench.result("Fan chart").locator("figure svg").count() >= 2


def test_a_file_that_changed_on_disk_is_not_overwritten(bench):
    path, text = bench.folder / "shared.yaml", "format: 1\r\nid: shared\r\nextends: fr-cgi\r\n"
    bench.open("Rules")
    path.write_bytes(text.encode())
    bench.choose("Rule file", "shared.yaml")
    expect(bench.editor).to_contain_text("id: shared")
    bench.editor.press("Control+End")
    bench.page.keyboard.type("title: Mine")
    bench.shows("Not saved: shared.yaml")
    path.write_bytes(f"{text}title: Theirs".encode())
    bench.shows("Another program has changed or removed this file.")
    bench.editor.press("Control+s")
    expect(bench.dialog).to_contain_text("another program has changed this file")
    bench.dialog.get_by_role("button", name="Save as…").click()
    bench.fill("File name", "mine.yaml")
    bench.answer("Save")
    assert path.read_bytes() == f"{text}title: Theirs".encode()
    assert (bench.folder / "mine.yaml").read_bytes() == f"{text}title: Mine".encode()


def test_a_second_tab_takes_over(bench, server):
    bench.open("Data")
    second = bench.page.context.browser.new_page()
    second.goto(server.address)
    bench.shows("open in another tab")
    second.close()
