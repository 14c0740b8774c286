"""Spares the browser from sending its large attachments again. It can always supply one that has gone."""

import hashlib
import mmap
import time
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

CACHE_BYTES = 100_000_000  # about 30 countries of 774 districts, with their runs and borders
KEPT_SECONDS = 3600  # after an attachment's last use
SMALLEST_KEPT = 1000  # characters; anything shorter is as quickly sent again
_MOST_ENTRIES = 1024
# An entry is free while its `end` is zero.
_ENTRY = np.dtype([("digest", "S64"), ("start", "i8"), ("end", "i8"), ("written", "f8"), ("used", "f8")])


def _digest(content: bytes) -> bytes:
    return hashlib.sha256(content).hexdigest().encode()


class AttachmentCache:
    """Texts by their digests, in a ring of memory that the workers forked from this process all share.

    There is no lock, which a killed worker could leave held. What is read is checked against its digest, so
    workers that write over each other only cause a miss.
    """

    def __init__(self, size: int = CACHE_BYTES, clock: Callable[[], float] = time.time) -> None:
        self._ring, self._clock = mmap.mmap(-1, size), clock
        self._entries = np.frombuffer(mmap.mmap(-1, _MOST_ENTRIES * _ENTRY.itemsize), _ENTRY)

    def get(self, digest: str) -> str | None:
        content = self._read(digest.encode("ascii", "replace"))
        return None if content is None else content.decode(errors="surrogatepass")

    def keep(self, attachments: Mapping[str, Any]) -> dict[str, str]:
        """Returns the digests of those that are worth keeping, by name."""
        contents = {
            name: text.encode(errors="surrogatepass")
            for name, text in attachments.items()
            if isinstance(text, str) and len(text) >= SMALLEST_KEPT
        }
        return {name: self._write(c).decode() for name, c in contents.items() if len(c) <= len(self._ring)}

    def erase_unused(self) -> None:
        self._erase(self._entries["used"] < self._clock() - KEPT_SECONDS)

    def _read(self, digest: bytes) -> bytes | None:
        entries = self._entries
        for row in np.flatnonzero(entries["digest"] == digest):
            content = self._ring[entries["start"][row] : entries["end"][row]]
            if _digest(content) == digest:
                entries["used"][row] = self._clock()
                return content
        return None

    def _write(self, content: bytes) -> bytes:
        digest, entries = _digest(content), self._entries
        if self._read(digest) is not None:
            return digest
        start = int(entries["end"][entries["written"].argmax()])
        start = start if start + len(content) <= len(self._ring) else 0
        end, row = start + len(content), entries["used"].argmin()
        self._erase((entries["start"] < end) & (entries["end"] > start) | (np.arange(len(entries)) == row))
        entries[row] = digest, start, end, self._clock(), self._clock()
        self._ring[start:end] = content
        return digest

    def _erase(self, chosen: np.ndarray) -> None:
        for row in np.flatnonzero(chosen & (self._entries["end"] > 0)):
            _, start, end, *_times = self._entries[row].item()
            self._entries[row] = b"", 0, 0, 0, 0
            self._ring[start:end] = bytes(len(self._ring[start:end]))
