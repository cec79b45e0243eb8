"""The envelope of NMEA 0183: what may stand before a sentence, its checksum, and which decoder it goes to."""

import re
from functools import reduce
from operator import xor

from wheelhouse.sensors.attitude import MotionSensor, need, xdr
from wheelhouse.sensors.navigation import navigation
from wheelhouse.sensors.readings import Decoded, Malformed, Order, Reading, Rejected

_SENTENCE = re.compile(r"([$!])([^$!*]*)(?:\*([^$!\\]{0,2}))?")
_HEADER = re.compile(r"[A-Z][A-Z0-9]{2,9}|[0-9][A-Z0-9][A-Z]{3}")
_SENDER = re.compile(r"\\(?:[^\\]*,)?s:([^,*\\]*)")
_DESTINATION = re.compile(r"[\\,]d:([^,*\\]*)")


def checksum(body: str) -> str:
    return f"{reduce(xor, body.encode('latin-1'), 0):02X}"


def sentence(*fields: object) -> bytes:
    body = ",".join(map(str, fields))
    return f"${body}*{checksum(body)}\r\n".encode("latin-1")


class Nmea:
    def __init__(
        self, checksum_required: bool = True, sender: str | None = None, pashr_valid: str | None = None
    ) -> None:
        self._required, self._sender = checksum_required, sender
        self._motion = MotionSensor(pashr_valid)

    def __call__(self, line: str) -> list[Decoded]:
        if line.startswith("#"):
            return []
        if self._sender and not ((tag := _SENDER.search(line)) and tag[1] == self._sender):
            return []
        found = _SENTENCE.findall(line)  # more than one where a line end was lost
        if not found:
            raise Malformed("not an NMEA sentence")
        decoded: list[Decoded] = []
        for number, (_, body, stated) in enumerate(found, 1):
            try:
                decoded += self._sentence(body, stated, line, may_lack=number == len(found) and not line.endswith("*"))
            except Malformed as error:
                decoded.append(Rejected(str(error)))
        return decoded

    def _sentence(self, body: str, stated: str, line: str, may_lack: bool) -> list[Decoded]:
        if stated.strip() and stated.upper().strip().zfill(2) != checksum(body):
            raise Malformed(f"checksum {ascii(stated)[1:-1]}, expected {checksum(body)}")
        if not stated.strip() and (self._required or not may_lack or stated):
            raise Malformed("no checksum: the line is cut, or the device sends none")
        header, *fields = body.split(",")
        if not _HEADER.fullmatch(header) or not (body.isascii() and body.isprintable()):
            raise Malformed("holds characters that no sentence has")
        try:
            if header[2:] == "XDR":
                return xdr(fields, header)
            if header[2:] == "ACN":
                return [Order(tuple(need(fields, 6)), tuple(_DESTINATION.findall(line)))]
            if (decoded := self._motion.decode(header, fields)) is None:
                decoded = navigation(header, body)
        except Malformed as error:
            raise Malformed(f"{header}: {error}") from None
        return [Reading(*item[:4], header) if isinstance(item, Reading) else item for item in decoded or ()]
