"""What the terminal can show, and whether it is still there."""

import fcntl
import locale
import os
import select
import struct
import termios
import threading
from collections.abc import Mapping
from typing import NamedTuple

from wheelhouse.i18n import _

_TRUE_COLOUR = ("foot", "kitty", "alacritty", "wezterm", "direct", "ghostty")
_PLAIN = str.maketrans("─│┌┐└┘├┤┈┊█▀▄▌░·°◆◇▲■●○✓✗▸◂…≥≤±→↑↓←³×—–«»", '-|++++++.:####..o*+!!oov!><~><+>^v<3x--""')
_CONSOLE = str.maketrans("┈┊◆◇●○✓✗▸◂…³—–", "·:■+*ov!><~3--")


class Terminal(NamedTuple):
    colours: int = 1 << 24
    glyphs: str = "all"  # `console` has blocks and lines but no braille; `ascii` has neither
    pixels: tuple[int, int] = (0, 0)

    def glyph(self, letter: str) -> str:
        if self.glyphs == "all" or letter.isascii():
            return letter
        if "\u2800" <= letter <= "\u28ff":
            return "·" if self.glyphs == "console" else "."
        if self.glyphs == "console":
            return letter.translate(_CONSOLE)
        return letter.translate(_PLAIN).encode("ascii", "replace").decode()

    def shortfall(self, columns: int, rows: int) -> str:
        """Why it is below 7-3A.2.2 or 2.3, or cannot draw the pictures properly; empty where it is not."""
        faults = [_("{count} colours").format(count=self.colours)] * (self.colours < 64)
        faults += [_("few glyphs")] * (self.glyphs != "all")
        if 0 < self.pixels[0] < 1270 or 0 < self.pixels[1] < 990:  # less the part of a cell that is left over
            faults.append("{}x{}".format(*self.pixels))
        elif columns < 80 or rows < 24:
            faults.append(_("too small"))
        return ", ".join(faults)


def detect(environment: Mapping[str, str], encoding: str | None = None) -> Terminal:
    term = environment.get("TERM", "")
    if environment.get("NO_COLOR") or term.startswith(("vt", "dumb")):
        colours = 2
    elif environment.get("COLORTERM") in ("truecolor", "24bit") or any(name in term for name in _TRUE_COLOUR):
        colours = 1 << 24
    else:
        colours = 256 if "256" in term else 16
    unicode = "utf" in (encoding or locale.getpreferredencoding()).lower() and not term.startswith(("vt", "dumb"))
    try:
        pixels = struct.unpack("4H", fcntl.ioctl(1, termios.TIOCGWINSZ, bytes(8)))[2:]
    except OSError:
        pixels = (0, 0)
    return Terminal(
        colours, "ascii" if not unicode else "console" if term.startswith("linux") else "all", (pixels[0], pixels[1])
    )


def exit_with_terminal() -> None:
    """From a thread, because a terminal that goes without SIGHUP leaves the event loop spinning or stuck in a write."""

    def wait() -> None:
        poll = select.poll()
        poll.register(0, select.POLLHUP)
        poll.poll()
        os._exit(0)

    threading.Thread(target=wait, name="terminal", daemon=True).start()
