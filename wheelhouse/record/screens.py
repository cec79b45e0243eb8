"""A snapshot as the record keeps it: with the digits that a display shows, and without the noise below them."""

from wheelhouse.record.journal import Screen
from wheelhouse.snapshot import Json

_FINE_UNITS = ("m", "bar")  # a display gives these one decimal more than it gives others
# The load's share is worked out from it, and a position is all digits.
_KEPT_WHOLE = ("hook_load", "steady_load", "latitude", "longitude")


def screen_of(wall: float, snapshot: Json, last_event: int) -> Screen:
    values = {
        name: value if name in _KEPT_WHOLE else value | {"value": _shortened(value["value"], _decimals(value["unit"]))}
        for name, value in snapshot["values"].items()
    }
    channels = [
        channel
        | {
            "value": channel["value"] and round(channel["value"], _decimals(channel["unit"])),
            "raw": channel["raw"] and round(channel["raw"], _decimals(channel["raw_unit"])),
        }
        for channel in snapshot["channels"]
    ]
    return Screen(wall, snapshot | {"time": None, "values": values, "channels": channels}, last_event)


def _decimals(unit: str) -> int:
    return 3 if unit in _FINE_UNITS else 2


def _shortened(value: float | None, decimals: int) -> float | None:
    """To these decimals, and so that rounding it to fewer, up, down or to the nearest, gives what it gave before.

    Those roundings change at multiples of five in the last digit, so a value that was not on one is kept off it.
    """
    if value is None or round(value, decimals) == value:
        return value
    digits = round(value * 10**decimals)
    if digits % 5 == 0:
        digits += 1 if value * 10**decimals > digits else -1
    return float(digits / 10**decimals)
