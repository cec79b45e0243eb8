"""The sources of a station file: a link, and the protocol that it speaks."""

import re
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from wheelhouse.files.models import File, Hexadecimal, Model, Name, Number, Typed, Whole, Word, nearest, number
from wheelhouse.files.yaml_tree import plain_key, read_yaml
from wheelhouse.units import UNITS
from wheelhouse.vessel.can_bus import BITRATES, Bus

ADAPTER_BAUD = 115_200  # of a serial-line CAN adapter; one on USB takes any
PROFILES = Path(__file__).parent / "profiles"
Protocol = Literal["nmea", "tss1", "st-gs", "mt-sics", "toledo", "rice-lake", "text", "modbus", "can", "signalk"]


def split_address(address: str) -> tuple[str, int]:
    host, _, port = address.rpartition(":")
    if not (port.isascii() and port.isdigit() and 0 < int(port) < 65536) or re.search(r"[/\s]|\.\.|^\.|[^.]{64}", host):
        raise ValueError(f"'{address}' is not an address; write host:port, such as 192.0.2.10:4001")
    return host.strip("[]"), int(port)


def _address(address: str) -> str:
    address = f":{address}" if address.isdigit() else address
    split_address(address)
    return address


def _remote(address: str) -> str:
    if not split_address(address)[0]:
        raise ValueError("the host is missing; write host:port, such as 192.0.2.10:4001")
    return address


def _unit(unit: str) -> str:
    if unit.lower() not in UNITS:
        raise ValueError(f"'{unit}' is not a known unit; {nearest(unit.lower(), UNITS)}")
    return unit


def _framing(framing: str) -> str:
    if not re.fullmatch("[5-8][NEOMS][12]", framing.upper()):
        raise ValueError("write data bits, parity and stop bits, such as 8N1 or 7E1")
    return framing.upper()


def _pattern(pattern: str) -> str:
    try:
        names = re.compile(pattern).groupindex
    except (re.error, OverflowError, RecursionError) as error:
        raise ValueError(f"is not a valid regular expression: {error}") from None
    if not names:
        raise ValueError("names no field; mark each number as (?P<name>...)")
    if re.search(r"[*+}]\)+[*+{]", re.sub(r"\\.", "x", pattern)):
        raise ValueError("repeats a group that itself repeats, which can take for ever to match; drop one repeat")
    return pattern


def _listed(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


Code = Annotated[float, number(ge=-3.5e38, le=3.5e38), Hexadecimal]
Address = Annotated[Name, AfterValidator(_address)]
RemoteAddress = Annotated[Name, AfterValidator(_remote)]
Unit = Annotated[Name, AfterValidator(_unit)]
Seconds = Annotated[float, number(ge=0.02, le=3600), Typed]
Bit = Annotated[Whole, Field(le=15)]
RegisterAddress = Annotated[Whole, Field(le=65535)]


class TextFormat(Model):
    pattern: Annotated[str, Field(max_length=500), AfterValidator(_pattern)] | None = None
    columns: dict[Name, Annotated[Whole, Field(ge=1)]] = Field(default_factory=dict)
    delimiter: Annotated[str, Field(min_length=1, max_length=3)] = ","
    column_count: Whole | None = None
    starts_with: str = ""
    overload: str = ""

    @model_validator(mode="after")
    def _has_one_way(self) -> Self:
        if bool(self.pattern) == bool(self.columns):
            raise ValueError("give either pattern or columns")
        return self

    @property
    def fields(self) -> list[str]:
        return list(re.compile(self.pattern).groupindex if self.pattern else self.columns)


class StatusBits(Model):
    address: RegisterAddress
    negative: Bit | None = None
    fault: tuple[Bit, ...] = ()
    overload: tuple[Bit, ...] = ()


class Register(Model):
    field: Name
    address: RegisterAddress
    table: Annotated[Literal["holding", "input", "coil", "discrete"], Word] = "holding"
    type: Annotated[Literal["int16", "uint16", "int32", "uint32", "float32"], Word] = "uint16"
    word_order: Annotated[Literal["big", "little", "abcd", "cdab", "badc", "dcba"], Word] | None = None
    scale: Number = 1
    unit: Unit | None = None
    status: StatusBits | None = None
    no_value: Annotated[tuple[Code, ...], Field(max_length=20), BeforeValidator(_listed)] = ()
    no_value_at: Annotated[tuple[RegisterAddress, ...], Field(max_length=4), BeforeValidator(_listed)] = ()

    @model_validator(mode="before")
    @classmethod
    def _as_the_manual_numbers_it(cls, data: Any) -> Any:
        """Manuals count holding registers from 40001 and input registers from 30001; the wire counts from 0."""
        if isinstance(data, dict) and "word_order" not in data:
            data = {"word_order" if key == "byte_order" else key: value for key, value in data.items()}
        if not isinstance(data, dict) or "register" not in data:
            return data
        data = dict(data)
        typed = str(data.pop("register"))
        if "address" in data or not re.fullmatch(r"[34]\d{4,5}", typed) or int(typed[1:]) == 0:
            raise ValueError("give either register, numbered from 40001 or 30001, or address, numbered from 0")
        return data | {"address": int(typed[1:]) - 1, "table": "holding" if typed[0] == "4" else "input"}

    @model_validator(mode="after")
    def _leaves_nothing_to_guess(self) -> Self:
        if self.words == 2 and self.word_order is None:
            raise ValueError(
                "add word_order: ABCD (high word first), CDAB, BADC or DCBA; a wrong one reads as a believable number"
            )
        if self.no_value_at and not self.no_value:
            raise ValueError("no_value_at says where to look for the codes of no_value; add those")
        if len(self.addresses) > self.words and (
            self.table in ("coil", "discrete") or max(self.addresses) - min(self.addresses) > 101
        ):
            raise ValueError("a status register is read with its value, so it must lie within 100 registers of it")
        return self

    @property
    def words(self) -> int:
        return 2 if self.type.endswith("32") else 1

    @property
    def addresses(self) -> list[int]:
        """Its own, and those that say whether it is good."""
        status = [self.status.address] if self.status else []
        return [*range(self.address, self.address + self.words), *status, *self.no_value_at]


class Device(Model):
    device_id: Annotated[Whole, Field(le=255)] = 1
    name: Name | None = None  # goes before each field, with a dot
    registers: Annotated[tuple[Register, ...], Field(min_length=1, max_length=200)]

    @model_validator(mode="before")
    @classmethod
    def _from_profile(cls, data: Any) -> Any:
        if not isinstance(data, dict) or "profile" not in data:
            return data
        data = dict(data)
        name, known = str(data.pop("profile")).lower(), sorted(path.stem for path in PROFILES.glob("*.yaml"))
        if name not in known:
            raise ValueError(f"there is no profile '{name}'; {nearest(name, known)}")
        own = data.get("registers") or []
        return data | {"registers": read_yaml(PROFILES / f"{name}.yaml").data + own if isinstance(own, list) else own}

    def field_of(self, register: Register) -> str:
        return f"{self.name}.{register.field}" if self.name else register.field


class Polling(Model):
    devices: Annotated[tuple[Device, ...], Field(min_length=1, max_length=32)]
    interval: Seconds = 0.1
    timeout: Seconds = 0.3
    quiet_gap: Seconds = 0.5
    local_echo: bool = False  # no longer needed, since an echo is recognised; released files may have it
    rtu_over_tcp: bool = False


class SignalK(Model):
    """How a server is spoken to."""

    token_file: File | None = None
    tls: bool = False


class Port(Model):
    serial: File | None = None
    baud: Annotated[Whole, Field(ge=50, le=4_000_000)] = 4800
    framing: Annotated[str, AfterValidator(_framing)] = "8N1"
    tcp: RemoteAddress | None = None
    udp: Address | None = None

    @model_validator(mode="after")
    def _has_one_link(self) -> Self:
        if sum(link is not None for link in (self.serial, self.tcp, self.udp, getattr(self, "socketcan", None))) != 1:
            raise ValueError("give exactly one of serial, tcp and udp")
        return self

    @property
    def link(self) -> str:
        return (
            f"{self.serial} {self.baud} {self.framing}"
            if self.serial
            else f"tcp {self.tcp}"
            if self.tcp
            else f"udp {self.udp}"
        )


class Source(Port):
    name: Name
    protocol: Annotated[Protocol, BeforeValidator(lambda word: str(word).lower().replace("_", "-"))] = "nmea"
    checksum: Annotated[Literal["required", "optional"], Word] = "required"
    silence: Seconds = 5  # s: twice a channel's usual timeout; a link that is silent for so long is opened anew
    interface: Name = "0.0.0.0"  # the local address on which a multicast group is joined
    sender: Name | None = None  # only lines whose tag block has this s:
    pashr_valid: Name | None = None  # the value of PASHR's last flag that means good, for this maker
    tss1_valid: Annotated[str, Field(pattern="^[A-Za-z]{1,20}$")] | None = None  # the status letters that do
    gross: bool = False  # the indicator cannot be tared, so it need not say whether it is
    whole_datagrams: bool = False  # no line is cut between two, whatever its ends
    dummy_zeros: Annotated[Literal["sent", "left_out"], Word] | None = None  # by a Toledo indicator
    accept_acn: bool = False  # the bridge may acknowledge and silence through this source
    text: TextFormat | None = None
    modbus: Polling | None = None
    socketcan: Annotated[str, Field(pattern=r"^[\w.-]{1,15}$")] | None = None  # a network interface, such as can0
    can: Bus | None = None
    signalk: SignalK | None = None

    @model_validator(mode="before")
    @classmethod
    def _at_an_adapters_baud_rate(cls, data: Any) -> Any:
        keys = {plain_key(str(key)): value for key, value in data.items()} if isinstance(data, dict) else {}
        is_an_adapter = keys.get("serial") and str(keys.get("protocol")).lower() == "can"
        return keys | {"baud": ADAPTER_BAUD} if is_an_adapter and not keys.get("baud") else data

    @property
    def link(self) -> str:
        return f"socketcan {self.socketcan}" if self.socketcan else super().link

    @property
    def bus(self) -> Bus:
        return self.can or Bus()

    @property
    def has_seven_bits(self) -> bool:
        """Toledo's frames always do, and through a gateway their parity arrives as the eighth."""
        return self.protocol == "toledo" or self.framing[0] == "7"

    @model_validator(mode="after")
    def _describes_its_protocol(self) -> Self:
        for protocol in ("text", "modbus"):
            if (self.protocol == protocol) != (getattr(self, protocol) is not None):
                raise ValueError(f"protocol: {protocol} and a {protocol}: block go together; give both or neither")
        if self.modbus and self.udp:
            raise ValueError("Modbus runs over serial or tcp, not udp")
        if (self.can or self.socketcan) and self.protocol != "can":
            raise ValueError("socketcan and a can: block go with protocol: can; add that")
        if self.protocol == "can" and not (self.serial or self.socketcan):
            raise ValueError("CAN comes through socketcan, or through an adapter on serial")
        if self.protocol == "can" and self.serial and self.bus.bitrate not in BITRATES:
            raise ValueError(f"a serial-line adapter's bitrate is one of: {', '.join(map(str, BITRATES))}")
        if self.signalk and self.protocol != "signalk":
            raise ValueError("a signalk: block goes with protocol: signalk; add that")
        if self.protocol == "signalk" and not self.tcp:
            raise ValueError("a Signal K server is reached by tcp, such as 127.0.0.1:3000")
        return self
