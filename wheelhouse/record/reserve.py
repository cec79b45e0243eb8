"""Disk space that is set aside for events. On a full disk SQLite cannot even delete, since it writes its log first."""

import os
from contextlib import suppress
from pathlib import Path

FILE = "reserve"
_MOST = 4_000_000  # bytes: some thousands of events
_SHARE = 0.25  # of the free space, on a disk too small for that
_PIECE = 16_384  # bytes
_LOW = 500_000  # bytes: free space that a few minutes of input and a checkpoint would take


class Reserve:
    def __init__(self, folder: Path) -> None:
        self._folder, self._path = folder, folder / FILE
        self._wanted = 0  # bytes

    def _size(self) -> int:
        try:
            return self._path.stat().st_size
        except OSError:
            return 0

    def disk_is_full(self) -> bool:
        """Or would be with the reserve whole. If it is not, the reserve is made whole."""
        try:
            disk, size = os.statvfs(self._folder), self._size()
        except OSError:  # the folder is yet to be made
            return False
        free = disk.f_bavail * disk.f_frsize
        self._wanted = self._wanted or max(size, min(_MOST, int(_SHARE * free)) if free > _LOW else 0)
        if disk.f_blocks and free + size < _LOW + self._wanted:  # some file systems tell no size at all
            return True
        if size < self._wanted:
            with (
                suppress(OSError),
                open(os.open(self._path, os.O_CREAT | os.O_WRONLY | os.O_APPEND, 0o600), "ab") as file,
            ):
                file.write(os.urandom(self._wanted - size))  # which no file system can compress
        return False

    def release(self) -> bool:
        """A piece at a time, since whatever has filled the disk may take that too. Returns whether any was left."""
        if size := self._size():
            with suppress(OSError):
                os.truncate(self._path, max(size - _PIECE, 0))
                return True
        return False
