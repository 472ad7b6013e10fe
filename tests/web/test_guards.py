"""The workbench lets no one else in. All requests go to the server that the tests have started."""

import http.client
import zipfile
from io import BytesIO

import psutil
import pytest

from regengine.data.grid import MOST_BYTES, MOST_UNPACKED_BYTES
from tests.web.driver import expect

pytestmark = pytest.mark.xdist_group("workbench")

SOCKET = "_nicegui_ws/socket.io/?EIO=4&transport="
UPGRADE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "cmVnZW5naW5lIHRlc3RzIQ==",
}
# The rest of the path, further headers, and the status that its own browser gets.
ENTRANCES = {
    "page": ("", {}, 200),
    "icon": ("favicon.ico", {}, 200),
    "polling": (f"{SOCKET}polling", {}, 200),
    "socket": (f"{SOCKET}websocket", UPGRADE, 101),
}
SECRET = "format: 1\nid: secret\nextends: fr-cgi\ntitle: Kept from the workbench\n"
HOSTILE = "<img src=x onerror=alert(1)>{{7*7}}`${alert(2)}`</script>"


def response_to(server, path, headers, method="GET"):
    connection = http.client.HTTPConnection("127.0.0.1", server.port, timeout=30)
    try:
        connection.request(method, path, headers=headers)
        return connection.getresponse()
    finally:
        connection.close()


def test_it_listens_on_loopback_only(server):
    own = psutil.Process(server.process.pid)
    sockets = [each for one in (own, *own.children()) for each in one.net_connections()]
    listening = [tuple(each.laddr) for each in sockets if each.status == psutil.CONN_LISTEN]
    assert listening == [("127.0.0.1", server.port)]


@pytest.mark.parametrize("entrance", ENTRANCES)
def test_it_needs_the_token(server, entrance):
    rest, headers, status = ENTRANCES[entrance]
    token = server.path.strip("/")
    assert len(token) >= 32
    assert response_to(server, server.path + rest, headers).status == status
    for start in ("/", f"/{token[:-1]}/", f"/{token}x/", "/%C3%A9/", f"/x/{token}/"):
        assert response_to(server, start + rest, headers).status == 403


@pytest.mark.parametrize("entrance", ENTRANCES)
def test_it_refuses_another_host_or_origin(server, entrance):
    rest, headers, status = ENTRANCES[entrance]
    own = f"127.0.0.1:{server.port}"

    def status_with(**more):
        return response_to(server, server.path + rest, headers | more).status

    assert status_with(Origin=f"http://{own}") == status
    for host in (f"other.invalid:{server.port}", "127.0.0.1", f"{own}.other.invalid"):
        assert status_with(Host=host) == 403
        assert status_with(Host=host, Origin=f"http://{host}") == 403
        assert status_with(Origin=f"http://{host}") == 403
    assert status_with(Origin="null") == 403


def test_the_page_may_not_be_framed_or_load_from_elsewhere(server):
    headers = response_to(server, server.path, {}).headers
    assert "frame-ancestors 'none'" in headers["Content-Security-Policy"]
    assert headers["Content-Security-Policy"].startswith("default-src 'self'")
    assert headers["Referrer-Policy"] == "same-origin"


@pytest.fixture
def outside(server):
    """A folder beside that of the workbench, and links to it from within."""
    folder = server.folder.parent / "outside"
    if not folder.exists():
        folder.mkdir()
        (folder / "secret.yaml").write_text(SECRET)
        (folder / "secret.csv").write_text("line,year,earned_premium,claims\nsecret,2020,1,1\n")
        for name in ("secret.yaml", "secret.csv", "absent.yaml"):
            (server.folder / f"link-{name}").symlink_to(folder / name)
        (server.folder / "linked").symlink_to(folder)
    yield folder
    assert sorted(each.name for each in folder.iterdir()) == ["secret.csv", "secret.yaml"]
    assert (folder / "secret.yaml").read_text() == SECRET


def test_it_reads_nothing_outside_the_folder(bench, outside):
    (bench.folder / "inside.yaml").write_text(SECRET.replace("Kept from", "Within"))
    (bench.folder / "through.yaml").write_text("format: 1\nid: b\nextends: link-secret.yaml\n")
    bench.start_amendment("fr-cgi", "reach.yaml")
    bench.open("Whole law")
    bases = ["../outside/secret.yaml", outside / "secret.yaml", "link-secret.yaml"]
    for base in [*bases, "linked/secret.yaml", "../outside/absent.yaml"]:
        bench.rewrite(f"format: 1\nid: a\nextends: {base}\n")
        expect(bench.page.locator(".underlined.fault")).to_have_text(str(base))
        bench.shows("it lies outside the folder")
    bench.rewrite("format: 1\nid: a\nextends: through.yaml\n")
    bench.shows("through.yaml:3:10: 'link-secret.yaml': it lies outside the folder")
    bench.rewrite("format: 1\nid: a\nextends: inside.yaml\n")
    expect(bench.result("Whole law")).to_contain_text("Within the workbench")

    bench.page.locator(".q-select", has_text="Rule file").click()
    expect(bench.page.get_by_role("option", name="inside.yaml")).to_be_visible()
    expect(bench.page.get_by_role("option", name="secret")).to_have_count(0)


def test_a_table_that_becomes_a_link_is_no_longer_read(bench, outside):
    bench.use_table("swapped.csv", "line,year,earned_premium,claims\nhail,2020,5,1\n")
    (bench.folder / "swapped.csv").unlink()
    (bench.folder / "swapped.csv").symlink_to(outside / "secret.csv")
    bench.shows("swapped.csv: it lies outside the folder")


def test_it_writes_nothing_outside_the_folder(bench, outside):
    bench.start_amendment("fr-cgi", "escape.yaml")
    bench.press("Save as…")
    names = ["../outside/new.yaml", f"{outside}/new.yaml", "linked/new.yaml", "link-absent.yaml"]
    for name in [*names, "link-secret.yaml"]:
        bench.fill("File name", name)
        bench.dialog.get_by_role("button", name="Save").click()
        expect(bench.dialog).to_contain_text(f"{name}: it lies outside the folder")
    bench.answer("Cancel")
    bench.open("Data")
    bench.drop("link-secret.yaml", "format: 1\n")
    bench.shows("link-secret.yaml: it lies outside the folder")
    bench.drop("../outside/dropped.csv", "line,year,earned_premium,claims\nhail,2020,5,1\n")
    expect(bench.command("Cells")).to_have_text("regengine inspect dropped.csv")


def test_an_upload_has_the_limits_of_the_readers(bench, server):
    upload = f"{server.path}_nicegui/client/any/upload/1"
    too_long = {"Content-Length": str(2 * MOST_BYTES)}
    assert response_to(server, upload, too_long, "POST").status == 413
    assert response_to(server, upload, {"Transfer-Encoding": "chunked"}, "POST").status == 411
    bench.open("Data")
    bench.drop("large.yaml", b"#" * (2**18 + 1))
    bench.shows("large.yaml: the file is larger than the limit of 0.25 MiB")
    bench.drop("program.py", "print()")
    bench.shows("Its name must end in .csv")
    assert not {"large.yaml", "program.py"} & {each.name for each in bench.folder.iterdir()}

    archive = zipfile.ZipFile(packed := BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1)
    with archive, archive.open("xl/workbook.xml", "w") as member:
        for _ in range(MOST_UNPACKED_BYTES // 2**20 + 1):
            member.write(bytes(2**20))
    bench.drop("packed.xlsx", packed.getvalue())
    bench.shows("500 MiB")


def test_users_text_stays_text(bench):
    rows = [f"company;line;year;earned_premium;claims;expenses;{HOSTILE} cost"]
    rows += [f"{HOSTILE};{HOSTILE};{year};1000;400;200;7" for year in (2020, 2021)]
    bench.use_table("a&b {{7}}.csv", "\n".join(rows))
    expect(bench.page.get_by_role("gridcell", name=HOSTILE, exact=True).first).to_be_visible()
    bench.press(f"{HOSTILE}: other")
    bench.choose("Kind", "hail")
    bench.answer("Apply")
    bench.shows(f"kind: {HOSTILE} = hail")
    text = f"format: 1\nid: a\nextends: fr-cgi\nparameters:\n  profit_share: {{cite: '{HOSTILE}'}}"
    bench.start_amendment("fr-cgi", "text.yaml", f"{text}\n# profit_share")
    bench.open("Effect")
    expect(bench.result("Effect").locator("h1")).to_contain_text(HOSTILE)
    bench.editor.press("ArrowLeft")
    expect(bench.page.locator(".at-cursor")).to_contain_text(HOSTILE)
    bench.open("Names")
    bench.shows(HOSTILE)
    bench.page.reload()
    expect(bench.editor).to_contain_text(HOSTILE)
    assert [frame.locator("img").count() for frame in bench.page.frames] == [0]
