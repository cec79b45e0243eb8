"""Times as the clock on board shows them. The record and all JSON stay in UTC."""

from datetime import datetime

from wheelhouse.clock import seconds_of


def local(moment: str | float, pattern: str = "%H:%M:%S") -> str:
    """In this computer's time zone."""
    seconds = seconds_of(moment) if isinstance(moment, str) else moment
    return datetime.fromtimestamp(seconds).astimezone().strftime(pattern)


def offset_at(seconds: float) -> float:
    """Of the local time from UTC, in seconds."""
    offset = datetime.fromtimestamp(seconds).astimezone().utcoffset()
    return offset.total_seconds() if offset else 0


def duration(seconds: float) -> str:
    minutes, rest = divmod(round(seconds), 60)
    return f"{minutes // 60}:{minutes % 60:02d}:{rest:02d}" if minutes >= 60 else f"{minutes}:{rest:02d}"
