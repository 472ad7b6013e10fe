"""Starts a workbench on loopback, and uses its page by the labels that a person sees."""

import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

import psutil
from playwright.sync_api import expect

PATIENCE = 60_000  # milliseconds; a busy machine must not fail a test
expect.set_options(timeout=PATIENCE)


@dataclass
class Server:
    process: subprocess.Popen
    address: str
    folder: Path
    errors: str = ""  # its standard error, once it has stopped

    @property
    def port(self):
        return urlsplit(self.address).port

    @property
    def path(self):
        return urlsplit(self.address).path


@contextmanager
def served(folder, environment=None):
    """The server is started outside the folder, and is stopped as Ctrl-C would."""
    process = subprocess.Popen(
        [sys.executable, "-P", "-m", "regengine", "serve", folder, "--no-browser"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        env=environment,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    )
    server = Server(process, process.stdout.readline().strip(), folder)
    try:
        assert server.address, process.stderr.read()
        yield server
    finally:
        process.send_signal(signal.SIGINT)
        _, server.errors = process.communicate(timeout=30)
    assert (process.returncode, "Traceback" in server.errors) == (0, False), server.errors


@contextmanager
def opened(browser, server, width=1280, height=720):
    """Every use of the page also shows that it runs without an error, and asks no other host."""
    page = browser.new_page(viewport={"width": width, "height": height})
    page.set_default_timeout(PATIENCE)
    faults, addresses = [], []
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("dialog", lambda dialog: faults.append(dialog.message))
    page.on("request", lambda request: addresses.append(request.url))
    page.on("websocket", lambda socket: addresses.append("http" + socket.url.removeprefix("ws")))
    page.goto(server.address)
    try:
        yield Workbench(page, server.folder)
    finally:
        page.context.close()
    assert faults == []
    own = (server.address, "blob:", "data:")
    assert [each for each in addresses if not each.startswith(own)] == []


def have_ended(processes):
    """Waits for the processes. One that only waits to be reaped has ended."""
    deadline = time.monotonic() + PATIENCE / 1000
    for each in processes:
        with suppress(psutil.NoSuchProcess):
            while each.status() != psutil.STATUS_ZOMBIE:
                if time.monotonic() > deadline:
                    return False
                time.sleep(0.05)
    return True


class Workbench:
    def __init__(self, page, folder):
        self.page, self.folder = page, folder
        self.editor = page.get_by_role("textbox", name="The text of the rule file")
        self.dialog = page.get_by_role("dialog")

    def open(self, tab):
        self.page.get_by_role("tab", name=tab, exact=True).click()
        self.page.locator(f'[data-tab="{tab}"]').wait_for()

    def press(self, name):
        self.page.get_by_role("button", name=name).first.click()

    def answer(self, name):
        """Presses a button of the open dialog, and waits until that has gone."""
        self.dialog.get_by_role("button", name=name, exact=True).click()
        expect(self.dialog).to_have_count(0)

    def choose(self, label, start):
        field = self.page.locator(".q-select:visible", has=self.page.get_by_text(label, exact=True))
        field.click()
        self.page.get_by_role("option", name=start).first.click()
        expect(self.page.get_by_role("listbox")).to_have_count(0)
        if not self.dialog.count():
            expect(field).to_contain_text(start)

    def fill(self, label, text):
        self.page.get_by_role("textbox", name=label, exact=True).fill(text)

    def drop(self, name, content):
        content = content if isinstance(content, bytes) else content.encode()
        payload = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
        self.page.locator(".drop:visible input").set_input_files(payload)

    def use_table(self, name, content):
        self.open("Data")
        self.drop(name, content)
        expect(self.command("Cells")).to_contain_text(name)

    def start_amendment(self, law, name, text=""):
        """The text takes the place of the one that the page offers."""
        self.open("Rules")
        self.press("New…")
        self.choose("Law to amend", f"{law}:")
        self.dialog.get_by_label("File name").fill(name)
        self.answer("Start")
        expect(self.editor).to_contain_text(f'id: "{Path(name).stem}"')
        if text:
            self.rewrite(text)

    def rewrite(self, text):
        self.editor.press("Control+a")
        self.page.keyboard.insert_text(text)

    def pane(self, name):
        return self.page.get_by_role("region", name=name, exact=True)

    def result(self, name):
        return self.pane(name).frame_locator("iframe").locator("body")

    def command(self, name):
        return self.pane(name).locator("code")

    def download(self, label):
        with self.page.expect_download() as download:
            self.press(label)
        return Path(download.value.path())

    def shows(self, text):
        expect(self.page.get_by_text(text).locator("visible=true").first).to_be_visible()
