"""The three files, with comments for whoever changes them later. Nothing that is there is ever replaced."""

import os
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import yaml

from wheelhouse.errors import InputError
from wheelhouse.folders import put_file
from wheelhouse.guide.channels import Wired

VESSEL, CONDITION, STATION = "vessel.yaml", "condition.yaml", "station.yaml"
_OF_THE_VESSEL = {
    "format": "Metres and tonnes. x runs forward from the stern, y to port, and z up from the keel.\n"
    "docs/vessel.md leads to every key. Have a naval architect check this file before anyone relies on it.",
    "hull": "What floats. docs/hulls.md has other shapes, and side pontoons.",
    "weights": "Everything that does not slew, from the inclining test (17-6).",
    "tanks": "`at` is each one's aft end, centreline and bottom.",
    "openings": "The lowest point of each. Weathertight ones need 300 mm above the water, the others 400 mm (17-4).",
    "windage": "Side areas above the maximum draught, with the height of their centres above the keel (17-7.4.2).",
    "crane": "docs/cranes.md has duties, travel and other booms. A chart's rows are [radius, load].",
}
_OF_THE_STATION = {
    "format": "What is wired to the monitor. docs/station.md describes every key.\n"
    "After a change: wheelhouse check on this file, and then systemctl reload wheelhouse.",
    "condition": "Used until the crew changes it on the display.",
    "sources": "The ports, as they were heard.",
}


class Files:
    """By name. A file that an answer names is copied beside the others, where the service can read it."""

    def __init__(self) -> None:
        self.contents: dict[str, bytes] = {}

    def _plain(self, value: Any) -> Any:
        if isinstance(value, Path):
            content, name = value.read_bytes(), value.name
            while name in (VESSEL, CONDITION, STATION) or self.contents.get(name, content) != content:
                name = f"other-{name}"
            self.contents[name] = content
            return name
        if isinstance(value, dict):
            return {key: self._plain(own) for key, own in value.items()}
        if isinstance(value, float) and value.is_integer():
            return int(value)
        return [self._plain(own) for own in value] if isinstance(value, list) else value

    def _in_a_line(self, value: Any) -> str:
        text = yaml.safe_dump(
            [self._plain(value)], default_flow_style=True, sort_keys=False, allow_unicode=True, width=1e9
        )
        return text.strip()[1:-1]

    def _lines(self, keys: Mapping[str, Any], comments: Mapping[str, str]) -> Iterator[str]:
        for count, (key, value) in enumerate(keys.items()):
            if key in comments:
                yield from [""] * bool(count) + [f"# {line}" for line in comments[key].split("\n")]
            if key in ("crane", "chart"):
                yield f"{key}:"
                yield from (f"  {line}" for line in self._lines(value, {}))
            elif value and isinstance(value, list) and isinstance(value[0], dict):
                yield f"{key}:"
                yield from (f"  - {self._in_a_line(own)}" for own in value)
            else:
                yield f"{key}: {self._in_a_line(value)}"

    def _add(self, name: str, lines: Sequence[str]) -> None:
        self.contents[name] = "".join(f"{line}\n" for line in lines).encode()

    def add_the_vessel(self, keys: Mapping[str, Any]) -> None:
        self._add(VESSEL, list(self._lines(keys, _OF_THE_VESSEL)))

    def add_the_station(
        self,
        vessel: str,
        tanks: Mapping[str, float],
        sources: list[dict[str, Any]],
        channels: Sequence[Wired],
        horn: str | None,
    ) -> None:
        self._add(
            CONDITION,
            list(
                self._lines({"tanks": dict(tanks)}, {"tanks": "What is on board. Each tank in percent of its volume."})
            ),
        )
        lines = list(
            self._lines({"format": 1, "vessel": vessel, "condition": CONDITION, "sources": sources}, _OF_THE_STATION)
        )
        lines += [
            "",
            "# A reading is multiplied by `scale`, and then `offset` is added. Starboard down, bow up and",
            "# clockwise are positive. The hook load is all that hangs from the tip.",
            "channels:",
        ]
        for channel in channels:
            lines += [f"  # {channel.remark}", f"  - {self._in_a_line(channel.keys)}"]
        sound = f"horn: {self._in_a_line({'sound': horn or 'default'})}"
        lines += ["", "# An ALSA device; or a Modbus relay.", sound if horn else f"# {sound}"]
        self._add(STATION, lines)

    def write(self, folder: Path) -> None:
        """The station comes last, so that one is never there without the others."""
        for name, content in self.contents.items():
            if os.path.lexists(path := folder / name) and not (path.is_file() and path.read_bytes() == content):
                raise InputError("is there already, and is left as it is; move it away, and run init again", path)
        for name in sorted(self.contents, key=STATION.__eq__):
            if not (folder / name).exists():
                put_file(folder / name, self.contents[name])
