# SPDX-License-Identifier: GPL-2.0-only
"""The messages between host and guest, which share the command's standard input and output."""

import struct
import threading
from typing import BinaryIO, Iterator

TERMINAL = b"t"     # keys to the guest, and what the shell prints to the host
SIZE = b"s"         # of the shell's terminal, as a struct winsize
VIEW = b"v"         # compressed: a character display's text, a NUL, and the glass as a PGM

HEADER = struct.Struct("<cI")


class Sender:
    def __init__(self, stream: BinaryIO) -> None:
        self.stream = stream
        self.lock = threading.Lock()

    def send(self, kind: bytes, body: bytes) -> None:
        with self.lock:
            self.stream.write(HEADER.pack(kind, len(body)) + body)
            self.stream.flush()


class Receiver:
    def __init__(self) -> None:
        self.pending = b""

    def messages(self, data: bytes) -> Iterator[tuple[bytes, bytes]]:
        """The kind and body of each message that these bytes complete."""
        self.pending += data
        while len(self.pending) >= HEADER.size:
            kind, length = HEADER.unpack_from(self.pending)
            end = HEADER.size + length
            if len(self.pending) < end:
                return
            body, self.pending = self.pending[HEADER.size:end], self.pending[end:]
            yield kind, body
