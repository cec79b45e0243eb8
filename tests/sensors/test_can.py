"""CAN. Each frame is written out from its published layout; a DBC file's are encoded by cantools."""

import asyncio
import math
import random
import struct

import can
import cantools
import pytest
from pytest import approx

from tests.rigs import Core, lockstep, played
from tests.sensors.test_links import wired
from tests.support import CONFIG, PATIENCE, cli, data_of, eventually, write_yaml
from wheelhouse import api
from wheelhouse.errors import InputError
from wheelhouse.files.models import build
from wheelhouse.open_files import load_station
from wheelhouse.sensors.can import adapter
from wheelhouse.sensors.can.decoder import CanDecoder
from wheelhouse.sensors.can.frames import Frame
from wheelhouse.sensors.can.slcan import Lines
from wheelhouse.sensors.decoder import Decoder
from wheelhouse.sensors.links import Link
from wheelhouse.sensors.readings import Reading, Rejected
from wheelhouse.simulators.sensors import Signal
from wheelhouse.vessel.sources import Source

ATTITUDE = "09F11923#00FF7F5D01A3FEFF"  # pitch 349, roll -349, in 0.0001 rad
INCLINOMETER = {"node": 10, "profile": "inclinometer", "resolution": 0.01, "name": "boom"}
ENCODER = {"node": 11, "profile": "encoder", "counts_a_turn": 8192}


def source_of(folder=None, **bus):
    return build(Source, {"name": "bus", "protocol": "can", "socketcan": "can0", "can": bus}, folder=folder)


def decoded(*lines, **bus):
    return [item for _, item in Decoder(source_of(**bus)).feed("".join(f"{line}\n" for line in lines).encode())]


def values(*lines, **bus):
    readings = (item for item in decoded(*lines, **bus) if isinstance(item, Reading))
    return {item.field: item.status if item.value is None else item.value for item in readings}


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        (ATTITUDE, {"trim": math.degrees(0.0349), "heel": math.degrees(-0.0349)}),
        ("09F11923#00FF7FFF7FFE7FFF", {"trim": "fault", "heel": "fault"}),
        ("19F21123#12D430FFFFFFFFFF", {"tank.water.2": 50}),
        ("19F21123#00FF7FFFFFFFFFFF", {"tank.fuel.0": "fault"}),
        ("09FD0223#00D2045C3DFAFFFF", {"wind_speed": 12.34}),
        ("09FD0223#00D2045C3DF8FFFF", {"true_wind_speed": 12.34}),
        ("09FD0223#00FFFF5C3DFAFFFF", {"wind_speed": "fault"}),
        ("09F80123#" + struct.pack("<ii", 519_000_000, -44_000_000).hex(), {"latitude": 51.9, "longitude": -4.4}),
        ("09F80223#00FC10272C01FFFF", {"course": math.degrees(1), "speed": 3}),
        ("09F11223#001027FF7FFF7FFC", {"heading": math.degrees(1)}),
        ("09F11223#001027FF7FFF7FFD", {"magnetic_heading": math.degrees(1)}),
        ("09F10D23#00F8FF7FE803FFFF", {"rudder": math.degrees(0.1)}),
        ("09F10D23#00F8E803FF7FFFFF", {}),
        ("09F20023#01E02EFFFF7FFFFF", {"engine_speed.1": 3000}),
        ("0CF02980#0000820000780000", {"pitch": 10, "roll": -10}),
        ("0CF02980#000082000078C800", {"pitch": "fault", "roll": "fault"}),
        ("0CF02980#0000FEFFFFFF0000", {"pitch": "fault", "roll": "fault"}),
        ("0CF01380#88907869007D0000", {"pitch": 10, "roll": -10}),
        ("0CF01380#88907869007D0800", {"pitch": 10, "roll": "fault"}),
    ],
)
def test_standard_messages(line, expected):
    assert values(line) == approx(expected)


def test_a_degraded_slope_is_doubtful():
    assert [item.status for item in decoded("0CF02980#0000820000780400")] == ["doubtful", "ok"]


def fast_packet(sender=0x23, method=1, latitude=51.9, turn=0):
    data = struct.pack("<BBHIqqqB", 43, 0, 0, 0, int(latitude * 1e16), int(4.4e16), 0, method << 4).ljust(49, b"\xff")
    return [f"0DF805{sender:02X}#{32 * turn + n:02X}{data[7 * n : 7 * n + 7].hex()}" for n in range(7)]


def test_fast_packets_are_joined_by_sender_and_dropped_where_a_frame_is_lost():
    mixed = [line for pair in zip(fast_packet(), fast_packet(0x24, latitude=10), strict=True) for line in pair]
    found = [(item.sender, item.value) for item in decoded(*mixed) if item.field == "latitude"]
    assert found == [("35", approx(51.9)), ("36", approx(10))]
    assert values(*fast_packet()[:2], *fast_packet()[3:]) == {}
    assert values(*fast_packet()[:3], *fast_packet(turn=1)[3:]) == {}
    assert values(*fast_packet()[2:], *fast_packet(turn=1))["longitude"] == approx(4.4)
    assert [values(*fast_packet(method=none))["latitude"] for none in (0, 6, 8)] == ["fault"] * 3


def test_canopen_sensors():
    nodes = [INCLINOMETER, ENCODER]
    assert values("18A#BEF6E803", "18B#00280000", canopen=nodes) == approx(
        {"boom.long": -23.7, "boom.lateral": 10, "node11.position": 90}
    )
    assert set(values("18A#FF7F0080", "18B#FFFFFFFF", canopen=nodes).values()) == {"fault"}
    assert values("18A#B888", canopen=[INCLINOMETER | {"type": "uint16"}]) == {"boom.long": approx(350)}


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (["08A#1050210000000000"], "fault"),
        (["08A#1050210000000000", "08A#0000000000000000"], 1),
        (["08A#1050210000000000", "08A#0000210000000000"], "fault"),
        (["08A#1050210000000000", "08A#0000010000000000"], "fault"),
        (["08A#1050210000000000", "70A#05"], "fault"),
        (["08A#1050210000000000", "70A#00"], 1),
        (["08A#2081110000000000"], 1),
        (["08B#1050210000000000"], 1),
    ],
)
def test_a_node_gives_nothing_from_its_emergency_until_that_has_ended(lines, expected):
    assert values(*lines, "18A#6400", canopen=[INCLINOMETER])["boom.long"] == expected


def test_an_emergency_outlasts_a_new_connection():
    (before := Decoder(source_of(canopen=[INCLINOMETER]))).feed(b"08A#1050210000000000\n")
    before.start_anew()
    assert [item.status for _, item in before.feed(b"18A#6400\n")] == ["fault"]


def dbc(folder, *lines, encoding="utf-8"):
    (folder / "bus.dbc").write_bytes(
        "\r\n".join(['VERSION ""', "NS_ :", "BS_:", "BU_: A", *lines, ""]).encode(encoding)
    )
    return {"folder": folder, "dbc": "bus.dbc"}


@pytest.mark.parametrize("seed", range(40))
def test_any_signal_reads_as_cantools_encoded_it(seed, folder):
    draw = random.Random(seed)
    bits, is_little, sign = draw.randint(2, 32), seed % 2, "+-"[seed // 2 % 2]
    first = draw.randint(0, 64 - bits)
    start = first if is_little else 8 * (first // 8) + 7 - first % 8
    bus = dbc(folder, "BO_ 300 M: 8 A", f' SG_ S : {start}|{bits}@{is_little}{sign} (0.25,-3) [-1e12|1e12] "" A')
    value = 0.25 * (draw.getrandbits(bits) - (sign == "-") * 2 ** (bits - 1)) - 3
    data = cantools.database.load_file(folder / "bus.dbc").encode_message(300, {"S": value}, padding=True)
    assert values(f"12C#{data.hex()}", **bus) == {"S": value}


@pytest.mark.parametrize(
    ("data", "expected"),
    [("D204", 12.34), ("FFFF", "fault"), ("FEFF", "fault"), ("FDFF", "overload"), ("61EA", "fault"), ("60EA", 600)],
)
def test_a_makers_codes_and_what_is_beyond_its_range_are_no_readings(data, expected):
    assert values(f"321#{data}000000000000", folder=CONFIG, dbc="crane-bus.dbc")["HookLoad"] == approx(expected)


@pytest.mark.parametrize(
    ("unit", "name", "expected"),
    [
        *(("t", name, "fault") for name in ("Cable break", "Out of range", "Timeout", "ERR", "Störung", "Default")),
        *(("t", name, 7) for name in ("No overload", "Initial position", "7 t")),
        ("t", "Overrange", "overload"),
        *(("", name, 7) for name in ("Default", "No error", "Main boom")),
        ("", "Open circuit", "fault"),
    ],
)
def test_a_named_value_of_a_measurement_is_a_code_and_of_a_state_only_if_it_says_so(folder, unit, name, expected):
    bus = dbc(folder, "BO_ 300 M: 1 A", f' SG_ S : 0|8@1+ (1,0) [0|255] "{unit}" A', f'VAL_ 300 S 7 "{name}" ;')
    assert [values(f"12C#{raw}", **bus)["S"] for raw in ("07", "FF")] == [expected, "fault"]


def test_an_angle_that_goes_round_uses_every_count_and_a_wind_may_be_in_knots(folder):
    signals = (' SG_ Slew : 0|8@1+ (1.40625,0) [0|360] "deg" A', ' SG_ Wind : 8|8@1+ (1,0) [0|99] "kn" A')
    found = values("12C#FF12", **dbc(folder, "BO_ 300 M: 2 A", *signals))
    assert found == approx({"Slew": 360 * 255 / 256, "Wind": 18 * 1852 / 3600})


def test_a_turn_in_radians_and_a_full_tank_use_every_count_and_ahead_is_a_value(folder):
    signals = [
        ' SG_ Slew : 0|8@1+ (0.024543693,0) [0|6.2832] "rad" A',
        ' SG_ Fuel : 8|8@1+ (0.392157,0) [0|100] "%" A',
        ' SG_ Ring : 16|8@1+ (2,0) [0|360] "deg" A',
    ]
    found = values("12C#FFFF00", **dbc(folder, "BO_ 300 M: 3 A", *signals, 'VAL_ 300 Ring 0 "Ahead" ;'))
    assert found == approx({"Slew": 360 * 255 / 256, "Fuel": 100, "Ring": 0}, abs=0.01)


def test_a_proprietary_group_or_one_described_twice_is_taken_only_from_its_own_address():
    ids = {"own": 0x18FF0080, "left": 0x18FEF101, "right": 0x18FEF102, "any": 0x18FEF200}
    signals = [{"field": field, "id": id, "j1939": True, "start": 0, "bits": 8} for field, id in ids.items()]
    sent = ("0CFF0080", "18FF0021", "18FEF102", "18FEF221")
    assert [list(values(f"{id}#01", signals=signals)) for id in sent] == [["own"], [], ["right"], ["any"]]


@pytest.mark.parametrize(
    ("sent", "expected"),
    [
        (b"\r\at12321234\rT000001232ABCD\rr1230\r", [b"123#1234\n", b"00000123#ABCD\n"]),
        (b"t123212345678\rt12321234\rt12321234\r", [None, None, b"123#1234\n"]),
        (b"t1232123456\rt123212\r2321234\r", [None] * 3),
        (b"t12321234EA5F\r" * 2, [None, b"123#1234\n"]),
    ],
)
def test_an_adapters_line_that_has_lost_or_gained_bytes_is_no_frame(sent, expected):
    lines = Lines()
    assert [frame and frame.line for byte in sent for frame in lines.feed(bytes([byte]))] == expected


def test_multiplexed_signals_floats_and_units_as_a_windows_editor_saves_them(folder):
    bus = dbc(
        folder,
        "BO_ 2147483948 M: 8 A",
        ' SG_ Page M : 0|8@1+ (1,0) [0|0] "" A',
        ' SG_ Angle m1 : 8|16@1- (0.1,0) [0|0] "°" A',
        ' SG_ Force m2 : 8|32@1- (1,0) [0|0] "kN" A',
        "SIG_VALTYPE_ 2147483948 Force : 1;",
        encoding="cp1252",
    )
    angle, force = "0000012C#019CFF0000000000", f"0000012C#02{struct.pack('<f', 98.1).hex()}000000"
    found = [item[:3] for item in decoded(angle, force, **bus) if item.field != "Page"]
    assert found == [("Angle", -10, "deg"), ("Force", approx(10), "t")]
    assert values("0000012C#01FF7F0000000000", **bus)["Angle"] == "fault"
    assert values("12C#019CFF0000000000", angle[:-4], **bus) == {}


@pytest.mark.parametrize(
    "line",
    [
        f"(1700000000.123456) can0 {ATTITUDE}",
        f"(1700000000.123456) can0 {ATTITUDE} R",
        "  can0  09F11923   [8]  00 FF 7F 5D 01 A3 FE FF",
        " (2026-01-05 10:00:00.123456)  can0  09F11923   [8]  00 FF 7F 5D 01 A3 FE FF   '...]....'",
        "  vcan0  RX - -  09F11923  [08]  00 ff 7f 5d 01 a3 fe ff",
    ],
)
def test_each_form_of_candump(line):
    assert values(line) == values(ATTITUDE) != {}


@pytest.mark.parametrize(
    ("line", "why"),
    [
        ("20000040#0000000000000000", "bus-off"),
        ("20000004#0004000000000000", "error frame"),
        (ATTITUDE[:-2], "7 bytes"),
    ],
)
def test_error_frames_and_short_ones_are_rejected(line, why):
    [rejected] = decoded(line)
    assert why in rejected.reason


def test_decode_knows_a_candump_log_and_suggests_its_channels(folder):
    lines = (ATTITUDE, "0CF02980#0000820000780000", "0CF02981#0000820000780000", "18A#0000", "321#D204D00700000000")
    (log := folder / "crane.log").write_text("".join(f"(1700000000.5) can0 {line}\n" for line in lines))
    said = cli("decode", log).stdout
    assert "- {measures: heel, source: sensor}" in said
    assert "{measures: boom_angle, source: sensor, field: pitch, sender: 129, reference: gravity}" in said
    assert "node: 10, pdo: 1" in said
    assert (
        "measures: hook_load, source: sensor, field: HookLoad"
        in cli("decode", log, "--dbc", CONFIG / "crane-bus.dbc").stdout
    )
    assert "HookLoad" in cli("decode", CONFIG / "station-can.yaml", "--source", "crane", "--log", log).stdout


def heel_from(address, value):
    return Reading("heel", value, "deg", "fault" if value is None else "ok", f"127257@{address}")


@pytest.mark.parametrize(
    ("sender", "other", "expected"), [(None, 30, None), ("35", 30, 2), (None, None, 2), ("135", 30, None)]
)
def test_two_devices_are_never_mixed_in_one_channel(sender, other, expected):
    channels = [{"measures": "heel", "sender": sender}, {"measures": "trim"}]
    core = Core(channels=channels).run(1, {"a": heel_from(35, 2), "b": heel_from(36, other), "trim": 0})
    assert core.snapshot["channels"][0]["value"] == expected
    core.run(30, {"a": heel_from(35, None), "b": heel_from(36, other), "trim": 0})
    assert core.snapshot["channels"][0]["value"] is None


@pytest.mark.parametrize(
    ("change", "why"),
    [
        (lambda station: station["channels"][0].update(field="HookLod"), "did you mean 'HookLoad'"),
        (lambda station: station["channels"][3].update(sender="boom"), "address"),
        (lambda station: station["sources"][0]["can"]["canopen"][0].pop("counts_a_turn"), "resolution"),
        (lambda station: station["sources"][0]["can"].update(dbc=str(CONFIG / "working.yaml")), "as a DBC file"),
        (lambda station: station["sources"][0].pop("protocol"), "protocol: can"),
        (lambda station: station["sources"][1]["can"].update(bitrate=250), "250000"),
    ],
)
def test_mistakes_are_named(change, why, folder):
    station = data_of(CONFIG / "station-can.yaml") | {"vessel": str(CONFIG / "crane-pontoon.yaml"), "condition": None}
    station["sources"][0]["can"]["dbc"] = str(CONFIG / "crane-bus.dbc")
    change(station)
    with pytest.raises(InputError, match=why):
        load_station(write_yaml(folder / "station.yaml", station))


async def test_an_adapter_is_opened_to_listen_and_is_never_given_a_frame(folder):
    heel = [Signal("heel", 2.5, "deg", 2.5)]
    async with wired(folder, heel, serial="/dev/null", protocol="can", can={"bitrate": 500000}) as cable:
        await cable.hears_again()
        for fault, state in (("silent", "silent"), ("unplug", "no such file or directory")):
            cable.fail(fault)
            await eventually(lambda state=state: cable.link.state == state, lambda: cable.link.state)
            await cable.hears_again()
        assert set(cable.instrument.adapter.commands) == {b"C", b"S6", b"L"}
        assert [item.value for item in cable.heard if item.field == "heel"][-1] == approx(2.5, abs=0.003)


async def test_bus_off_is_a_fault_of_the_link_and_only_wanted_frames_are_recorded(monkeypatch):
    monkeypatch.setattr(adapter, "_open", lambda *_: can.Bus("bus-off", "virtual"))
    monkeypatch.setattr(adapter, "_BEHIND", 1000)
    heard = []
    link = Link(source_of(), lambda received, items: heard.append((received.data, items)), wanted=["heel"])
    running = asyncio.create_task(link.run())
    with can.Bus("bus-off", "virtual") as bus:
        await eventually(lambda: link.connection)
        for id in (0x09FD0223, 0x123, 0x09F11923):
            bus.send(can.Message(arbitration_id=id, data=bytes(8)))
        bus.send(can.Message(arbitration_id=4, is_error_frame=True, data=bytes(8)))
        await eventually(lambda: link.tally.rejected)
        bus.send(can.Message(arbitration_id=0x40, is_error_frame=True, data=bytes(8)))
        await eventually(lambda: link.state == "bus-off")
    running.cancel()
    await asyncio.wait([running])
    assert b"".join(data for data, _ in heard).split() == [b"09F11923#" + 16 * b"0", b"20000004#" + 16 * b"0"]
    assert isinstance(heard[-1][1][-1][1], Rejected)


def test_the_kernels_filters_pass_what_the_channels_need_from_any_sender_and_nothing_else(folder):
    (folder / "crane.dbc").write_text(
        'VERSION ""\nBO_ 801 Hook: 8 X\n SG_ load : 0|16@1+ (1,0) [0|0] "t" X\n'
        'BO_ 802 Other: 8 X\n SG_ other : 0|16@1+ (1,0) [0|0] "t" X\n'
        f'BO_ {0x98EF0080} Boom: 8 X\n SG_ radius : 0|16@1+ (1,0) [0|0] "m" X\n'
        'BA_DEF_ "ProtocolType" STRING;\nBA_DEF_ BO_ "VFrameFormat" ENUM "StandardCAN","ExtendedCAN","r","J1939PG";\n'
        f'BA_DEF_DEF_ "VFrameFormat" "StandardCAN";\nBA_ "VFrameFormat" BO_ {0x98EF0080} 3;\n'
    )
    bus = source_of(folder, dbc="crane.dbc", canopen=[INCLINOMETER, ENCODER]).bus
    decoder = CanDecoder(bus, ["load", "radius", "boom.long", "heel", "pitch"])
    # The DBC's, the node's PDO, emergency and boot; attitude and slope at two priorities; a group to two addresses.
    needed = [0x321, 0x18A, 0x08A, 0x70A, 0x09F11923, 0x0DF119FE, 0x0CF02980, 0x18F01381, 0x18EF0080, 0x0CEF2780]
    others = [0x322, 0x18B, 0x20A, 0x09FD0223, 0x0CF00400, 0x18EE0080, 0x19EF0080]
    filters = [own._asdict() for own in decoder.filters()]
    with can.Bus("filters", "virtual", can_filters=filters) as ours, can.Bus("filters", "virtual") as crane:
        for id in (*others, *needed):
            crane.send(can.Message(arbitration_id=id, is_extended_id=id > 0x7FF))
        assert [ours.recv(PATIENCE).arbitration_id for _ in needed] == needed
    assert [id for id in (*others, *needed) if decoder.knows(Frame(id, id > 0x7FF, b""))] == needed


def test_the_simulated_bus_gives_the_figures_of_the_serial_lines():
    on_can, on_serial = (played(name, waves={"roll": 0, "pitch": 0}).until(14) for name in ("can-bus", "overload"))
    for name, within in {"steady_load": 0.2, "radius": 0.1, "slew": 0.2, "heel": 0.1, "freeboard": 0.05}.items():
        assert on_can[name] == approx(on_serial[name], abs=within)
    assert on_can.raised == []


@pytest.mark.long
async def test_an_overload_on_the_bus_is_an_alarm_and_its_record_needs_no_dbc_file(folder):
    async with lockstep("can-bus", folder) as run:
        await run.until(46)
    assert 41 < run.times("raised")["overload"] < 43.5
    assert "overload" in {event.get("id") for event in api.events(folder / "data")}
    assert "HookLoad" in cli("export", "readings", "--data-dir", folder / "data").stdout


def test_a_load_that_the_file_names_null_is_no_empty_hook(folder):
    bus = dbc(folder, "BO_ 300 M: 1 A", ' SG_ Load : 0|8@1+ (1,0) [0|200] "t" A', 'VAL_ 300 Load 0 "Null" ;')
    assert values("12C#00", **bus) == {"Load": "fault"}
