"""A tab's conversation with the server, without a browser."""

import base64

from malaria_dash.ui.respond import respond


class Page:
    """Holds what the browser would."""

    def __init__(self, tab, **texts):
        self.tab, self.texts, self.good, self.attachments = tab, texts, {}, {}
        self.draw()

    def request(self):
        return {"tab": self.tab, "texts": self.texts, "good": self.good, "attachments": self.attachments}

    def draw(self, action="", value="", **edits):
        value = base64.b64encode(value).decode() if isinstance(value, bytes) else value
        self.texts = self.texts | edits
        self.reply = respond(self.request() | {"action": {"name": action, "value": value}})
        self.texts, self.good = self.reply["texts"], self.reply["good"]
        self.attachments = self.attachments | self.reply["attachments"]
        self.shown = str(self.reply["updates"])
        return self
