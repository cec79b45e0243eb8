"""What one recipient has been told, and what is due. It has no clock and sends nothing.

An alarm is told once, and again while nobody on board acknowledges it, at ever longer intervals. All that is due goes
into one message, so holding messages back delays news and loses none.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

_LONGEST_WAIT = 4 * 3600  # s: between two reminders
_BURST, _AN_HOUR = 5, 10  # messages: that may go one after another, and in the long run
_KEPT_FOR_NEWS = 3  # messages of the burst: reminders do not use these
_APART = 30  # s: between two messages, so that what one accident raises comes together; less with a short `again`
_FIRST_RETRY, _LAST_RETRY = 30, 600  # s: after a message that did not get through, while an alarm stands unanswered
_MOST_LINES = 12


class Trouble(NamedTuple):
    """As it is now."""

    vessel: str  # its name, for people
    text: str
    is_grave: bool  # it is told at once; any other only once it has gone unanswered
    is_unanswered: bool  # it is told again
    has_ended: bool = False
    when_over: str = ""  # what is said when it has gone; nothing, for most

    @property
    def needs_somebody(self) -> bool:
        return self.is_unanswered and not self.has_ended


class Message(NamedTuple):
    title: str
    body: str
    told: dict[str, tuple[bool, bool]]  # by key: whether it was grave, and whether it had gone
    made: float


@dataclass
class _Entry:
    trouble: Trouble
    since: float
    told: float | None = None
    times: int = 0
    is_news: bool = False
    gone: float | None = None  # since when

    @property
    def as_told(self) -> tuple[bool, bool]:
        return self.trouble.is_grave, self.gone is not None and bool(self.trouble.when_over)


@dataclass
class Ledger:
    again: float  # s
    entries: dict[str, _Entry] = field(default_factory=dict)
    allowance: float = _BURST  # messages
    not_before: float = 0
    last_attempt: float = 0
    failures: int = 0
    last_seen: float | None = None

    def see(
        self, troubles: Mapping[str, Trouble], now: float, is_unknown: Callable[[str], bool] = lambda _key: False
    ) -> None:
        """One whose key `is_unknown` stays as it is: nothing is heard of it."""
        self._pass_the_time(now)
        for key, trouble in troubles.items():
            entry = self.entries.get(key)
            if entry is None or self._is_another(entry, trouble, now):
                entry = self.entries[key] = _Entry(
                    trouble, now, is_news=trouble.is_grave or bool(entry and entry.is_news)
                )
                if trouble.is_grave:  # it does not wait for the next try of older news
                    self.not_before = min(self.not_before, self.last_attempt + self._apart)
            entry.is_news |= trouble.is_grave and not entry.trouble.is_grave
            if entry.gone is not None and trouble.when_over:  # the last word was that it was over, or would have been
                entry.is_news = not entry.is_news
            entry.trouble, entry.gone = trouble._replace(is_grave=trouble.is_grave or entry.trouble.is_grave), None
        for key, entry in list(self.entries.items()):
            if key not in troubles and entry.gone is None and not is_unknown(key):
                entry.gone = now
                entry.is_news = not entry.is_news if entry.trouble.when_over else entry.is_news
            if entry.gone is not None and not entry.is_news and (not entry.times or now - entry.gone > self.again):
                del self.entries[key]

    def _is_another(self, entry: _Entry, trouble: Trouble, now: float) -> bool:
        """It has come back after long, or after somebody had answered it; or it has grown and asks again."""
        was_answered = entry.gone is not None or not entry.trouble.is_unanswered
        is_long_gone = entry.gone is not None and not entry.is_news and now - entry.gone > self.again
        return is_long_gone or (was_answered and trouble.needs_somebody)

    @property
    def _apart(self) -> float:
        return min(_APART, self.again / 20)

    @property
    def has_something_to_tell(self) -> bool:
        return any(own.is_news or self._is_to_be_repeated(own, self.last_seen or 0) for own in self.entries.values())

    def _pass_the_time(self, now: float) -> None:
        """A clock that is set back moves every time that is kept with it."""
        passed, self.last_seen = 0 if self.last_seen is None else now - self.last_seen, now
        self.allowance = min(self.allowance + max(passed, 0) * _AN_HOUR / 3600, _BURST)
        if passed < 0:
            self.not_before, self.last_attempt = self.not_before + passed, self.last_attempt + passed
            for entry in self.entries.values():
                entry.since += passed
                entry.told, entry.gone = (None if own is None else own + passed for own in (entry.told, entry.gone))

    def _is_to_be_repeated(self, entry: _Entry, now: float) -> bool:
        trouble = entry.trouble
        if entry.gone is not None or not trouble.needs_somebody:
            return False
        wait = min(self.again * 2 ** min(max(entry.times - 1, 0), 20), max(_LONGEST_WAIT, self.again))
        return now - (entry.since if entry.told is None else entry.told) >= wait

    def due(self, now: float) -> Message | None:
        entries = {key: own for key, own in self.entries.items() if own.is_news or self._is_to_be_repeated(own, now)}
        is_urgent = any((own.is_news and own.trouble.is_unanswered) or not own.times for own in entries.values())
        if not entries or now < self.not_before or self.allowance < 1 + _KEPT_FOR_NEWS * (not is_urgent):
            return None
        ordered = sorted(entries.values(), key=lambda own: (own.gone is not None, not own.trouble.is_grave, own.since))
        lines = [_line(entry, now) for entry in ordered]
        more = len(lines) - _MOST_LINES
        vessels = list(dict.fromkeys(entry.trouble.vessel for entry in ordered))
        unnamed = ", ".join(dict.fromkeys(entry.trouble.vessel for entry in ordered[_MOST_LINES:]))
        lines = lines[:_MOST_LINES] + [f"And {more} more, of {unnamed}"[:600]] * (more > 0)
        title = f"Wheelhouse: {vessels[0]}" + f" and {len(vessels) - 1} more" * (len(vessels) > 1)
        return Message(title, "\n".join(lines), {key: own.as_told for key, own in entries.items()}, now)

    def sent(self, message: Message, now: float) -> None:
        self.allowance, self.failures, self.not_before = self.allowance - 1, 0, now + self._apart
        self.last_attempt = now
        for key, as_told in message.told.items():
            # It may have changed, or ended and come again, while the message was on its way.
            if (entry := self.entries.get(key)) and entry.since <= message.made:
                entry.told, entry.times, entry.is_news = now, entry.times + 1, entry.as_told != as_told

    def failed(self, now: float) -> None:
        """It may have arrived all the same, so it counts against the allowance."""
        is_pressing = any(own.gone is None and own.trouble.needs_somebody for own in self.entries.values())
        wait = min(_FIRST_RETRY * 2 ** min(self.failures, 20), _LAST_RETRY if is_pressing else _LONGEST_WAIT)
        self.allowance, self.failures = self.allowance - 1, self.failures + 1
        self.last_attempt, self.not_before = now, now + wait


def _line(entry: _Entry, now: float) -> str:
    trouble, minutes = entry.trouble, int((now - entry.since) / 60)
    if entry.gone is not None and trouble.when_over:
        return f"{trouble.vessel}: {trouble.when_over}"
    if entry.gone is not None or trouble.has_ended:
        remark = "It has ended" + f"; it began {minutes} min ago" * (minutes > 1)
    elif trouble.when_over:
        return f"{trouble.vessel}: {trouble.text}"
    elif not trouble.is_unanswered:
        remark = "Acknowledged on board"
    else:
        remark = f"Nobody on board has acknowledged it for {minutes} min" if minutes else "Not yet acknowledged"
    return f"{trouble.vessel}: {trouble.text}. {remark}."
