"""An event from its row, unless that is damaged. A changed digit cannot be told, but a changed shape can."""

import json
from datetime import datetime
from types import NoneType

from wheelhouse.events import describe
from wheelhouse.snapshot import Json

_NUMBER, _NUMBER_OR_NONE = (int, float), (int, float, NoneType)
_TIMES = ("time", "started")
_LARGEST = 1e9  # of any figure
# What readers need beyond the words of `describe`.
_KEYS: dict[str, dict[str, type | tuple[type, ...]]] = {
    "alert": {"subject": str, "clause": str, "details": dict},
    "lift": {
        "started": str,
        **dict.fromkeys(("seconds", "moved", "peak_load"), _NUMBER),
        **dict.fromkeys(("radius", "slew", "peak_share", "freeboard", "safety_distance"), _NUMBER_OR_NONE),
    },
    "started": {"configuration": str},
}


def event_in(kind: object, data: object) -> Json | None:
    try:
        event: Json = json.loads(data if isinstance(data, str) and data.isascii() else "")
        if event["kind"] != kind or not all(
            _fits(event[key], wanted) for key, wanted in _KEYS.get(event["kind"], {}).items()
        ):
            return None
        if not all(datetime.fromisoformat(event[key]).tzinfo for key in _TIMES if key == "time" or key in event):
            return None
        describe(event).encode()
    except (ValueError, LookupError, TypeError, AttributeError, ArithmeticError, RecursionError):
        return None
    return event


def _fits(value: object, wanted: type | tuple[type, ...]) -> bool:
    return isinstance(value, wanted) and (not isinstance(value, _NUMBER) or abs(value) < _LARGEST)
