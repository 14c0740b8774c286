"""Drives an ordinary Firefox, which Playwright cannot, through its own Marionette protocol."""

import json
import os
import shutil
import socket
import subprocess
import time
from contextlib import contextmanager, suppress

from tests.browser.dashboard import SETTLED
from tests.serving import free_port, running

FIREFOX = shutil.which("firefox-esr") or shutil.which("firefox")
PATIENCE = 120  # seconds


class Firefox:
    """A message is its length, a colon, and JSON."""

    def __init__(self, stream):
        self.stream = stream
        self.receive()  # its greeting
        self.ask("NewSession", timeouts={"script": PATIENCE * 1000})

    def receive(self):
        length = b""
        while (byte := self.stream.read(1)).isdigit():
            length += byte
        assert length, "Firefox stopped"
        return json.loads(self.stream.read(int(length)))

    def ask(self, command, **parameters):
        message = json.dumps([0, 0, f"WebDriver:{command}", parameters]).encode()
        self.stream.write(b"%d:%s" % (len(message), message))
        self.stream.flush()
        *_, error, result = self.receive()
        assert not error, error
        return result.get("value")

    def evaluate(self, expression):
        return self.ask("ExecuteScript", script=f"return {expression}", args=[])

    def settle(self):
        self.evaluate(f"({SETTLED})()")
        return self

    def open(self, address):
        self.ask("Navigate", url=address)
        return self.settle()

    def resize(self, width, height):
        self.ask("SetWindowRect", width=width, height=height)
        return self.settle()

    def ask_of(self, selector, command, **parameters):
        (element,) = self.ask("FindElement", using="css selector", value=selector).values()
        return self.ask(command, id=element, **parameters)

    def click(self, selector):
        self.ask_of(selector, "ElementClick")
        return self.settle()

    def press(self, selector, keys):
        self.ask_of(selector, "ElementSendKeys", text=keys)
        return self.settle()

    def text(self, selector):
        return self.ask_of(selector, "GetElementText")

    def shows(self, selector):
        return self.ask_of(selector, "IsElementDisplayed")


def connect(port, process):
    for _ in range(PATIENCE * 10):
        assert process.poll() is None, "Firefox stopped"
        with suppress(ConnectionRefusedError):
            return socket.create_connection(("127.0.0.1", port), timeout=2 * PATIENCE)
        time.sleep(0.1)
    raise TimeoutError("Firefox did not start")


@contextmanager
def firefox(program, profile):
    port = free_port()
    # With no names to look up, Firefox cannot call its makers' services.
    preferences = {"marionette.port": port, "network.dns.disabled": True, "network.proxy.type": 0}
    lines = [f'user_pref("{name}", {json.dumps(value)});\n' for name, value in preferences.items()]
    (profile / "user.js").write_text("".join(lines))
    command = [program, "--headless", "--marionette", "--no-remote", "--profile", profile]
    with (
        running(command, env=os.environ | {"HOME": str(profile)}, stdout=subprocess.DEVNULL) as process,
        connect(port, process) as connection,
        connection.makefile("rwb") as stream,
    ):
        yield Firefox(stream)
