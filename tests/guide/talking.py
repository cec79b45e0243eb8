"""A program that is talked to through pipes, as a user would type."""

import os
import select
import subprocess
from contextlib import contextmanager

from tests.support import PATIENCE, WHEELHOUSE


class Talk:
    def __init__(self, process):
        self.process, self.said, self._unread = process, "", b""

    def until(self, ending):
        """What it says up to there, with its lines joined."""
        while ending.encode() not in self._unread:
            assert select.select([self.process.stdout], [], [], PATIENCE)[0], self.said + self._unread.decode()
            data = os.read(self.process.stdout.fileno(), 65536)
            assert data, self.said + self._unread.decode()
            self._unread += data
        text, _, self._unread = self._unread.partition(ending.encode())
        self.said += text.decode() + ending
        return " ".join(text.decode().split())

    def type(self, line):
        self.process.stdin.write(f"{line}\n".encode())
        self.process.stdin.flush()

    def answer(self, asked, line):
        assert asked in self.until("\n> "), self.said
        self.type(line)

    def move(self, order):
        """Of a crane that is simulated by hand."""
        self.type(order)
        self.until(f"Done: {order}\n")


@contextmanager
def talking_to(*arguments, **popen):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    with subprocess.Popen([*WHEELHOUSE, *map(str, arguments)], **pipes, **popen) as process:
        try:
            yield Talk(process)
        finally:
            process.kill()
