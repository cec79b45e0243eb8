"""A maker's description of a CAN bus, as the signals of a station file."""

import logging
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from wheelhouse.errors import InputError
from wheelhouse.files.text import marked_encoding, read_bytes
from wheelhouse.files.yaml_tree import plain_key

_MOST_BYTES = 8_000_000
_OVERLOAD = re.compile(r"over.?(load|range)|überlast|overbelast", re.IGNORECASE)
_DENIED = re.compile(r"(no|not|kein\w*|geen)[\W_]*(over|über|err|fault|fail|fehler|fout)", re.IGNORECASE)
_A_PLAIN_VALUE = re.compile(  # of a measurement; whatever else a file names there is a code
    r"[-+]?[\d.,]+ ?\S{0,4}|zero|cent(re|er)|neutral|level|empty|full|no.?load|unloaded|(straight )?ahead"
    r"|forward|front|(initial|home|zero|park\w*).?(pos\w*)|home|leer|voll|mitte|voraus",
    re.IGNORECASE,
)
_NO_VALUE = re.compile(  # among named states, such as a crane's duties
    r"not.?(avail|valid|ready|connect|init|calib|present)|unavail|\bn/?a\b|\bsna\b|no.?(signal|value|data|sensor)|undef"
    r"|unknown|err(or|\b)|(?<!de)fault|fail|invalid|broken|defe[ck]t|reserved|time.?out|disconn|circuit|cable|range"
    r"|fehler|ungültig|nicht|störung|bruch",
    re.IGNORECASE,
)
_UNITS = {"°": "deg", "degree": "deg", "degrees": "deg", "grad": "deg", "tonne": "t", "tonnes": "t", "lbs": "lb"}
_UNITS |= {"percent": "%", "1/min": "rpm", "m³": "m3", "kn": "kN", "-": ""}


def read_dbc(path: Path) -> list[dict[str, Any]]:
    try:
        import cantools
    except ImportError:
        raise InputError("a DBC file needs an extra: pip install 'wheelhouse-monitor[can]'", path) from None
    logging.getLogger("cantools").setLevel(logging.ERROR)
    data = read_bytes(path, _MOST_BYTES)
    try:
        text = data.decode(marked_encoding(data) or "utf-8")
    except UnicodeDecodeError:
        text = data.decode("cp1252", "replace")  # as the usual editors save it
    try:
        database = cantools.database.load_string(text.lstrip("\ufeff"), "dbc", strict=False)
    except Exception as error:  # its parser raises many kinds
        raise InputError(f"cannot be read as a DBC file: {str(error).removeprefix('DBC: ')[:200]}", path) from None
    pairs = [(message, signal) for message in getattr(database, "messages", ()) for signal in message.signals]
    if not pairs:
        raise InputError("describes no signal", path)
    named = Counter(plain_key(signal.name) for _, signal in pairs)
    return [
        {"field": signal.name if named[plain_key(signal.name)] == 1 else f"{message.name}.{signal.name}"}
        | _keys_of(message, signal)
        for message, signal in pairs
        if signal.length <= 64 and signal.scale
    ]


def _bits_of(signal: Any) -> dict[str, Any]:
    return {"start": signal.start, "bits": signal.length, "byte_order": signal.byte_order.removesuffix("_endian")}


def _selectors(message: Any, signal: Any) -> Iterator[dict[str, Any]]:
    for _ in message.signals:  # a file may name its multiplexers in a circle
        if not signal.multiplexer_ids:
            return
        values, signal = signal.multiplexer_ids, message.get_signal_by_name(signal.multiplexer_signal)
        yield _bits_of(signal) | {"values": values}


def _keys_of(message: Any, signal: Any) -> dict[str, Any]:
    unit, codes = (signal.unit or "").strip(), {raw: str(name) for raw, name in (signal.choices or {}).items()}
    has_a_range = None not in (signal.minimum, signal.maximum) and signal.minimum < signal.maximum
    codes = codes if signal.length > 1 else {}  # a single bit that says "error" is a switch, and that is its value
    codes = {raw: name for raw, name in codes.items() if not _DENIED.match(name) and not _A_PLAIN_VALUE.fullmatch(name)}
    is_a_measurement = unit not in ("", "-") or signal.scale != 1
    is_in_knots = unit == "kn" and re.search("wind|speed", signal.name, re.IGNORECASE)
    return _bits_of(signal) | {
        "id": message.frame_id,
        "extended": message.is_extended_frame,
        "j1939": message.protocol == "j1939" and message.is_extended_frame,
        "length": message.length,
        "type": "float" if signal.is_float else "signed" if signal.is_signed else "unsigned",
        "scale": signal.scale,
        "offset": signal.offset,
        "unit": "kt" if is_in_knots else _UNITS.get(unit.lower(), unit) or None,
        "range": [signal.minimum, signal.maximum] if has_a_range else None,
        "no_value": [raw for raw, name in codes.items() if is_a_measurement or _NO_VALUE.search(name)],
        "overload": [raw for raw, name in codes.items() if _OVERLOAD.search(name)],
        "only_if": list(_selectors(message, signal)),
    }
