"""Checking files, and finding out what the sensors send."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from wheelhouse import folders
from wheelhouse.cli import choices
from wheelhouse.cli.choices import either, offering
from wheelhouse.cli.common import Checksum, Json, RunDir, Units, console, print_json, print_table, use_units
from wheelhouse.errors import InputError

if TYPE_CHECKING:
    from wheelhouse.sensors.readings import Decoded
    from wheelhouse.vessel.sources import Source


def init(
    folder: Annotated[
        Path, typer.Argument(metavar="FOLDER", help="Write the files into this folder: on board, /etc/wheelhouse.")
    ] = Path(),
    answers: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="Take the answers from this file, and ask nothing. Each run by hand leaves one, as init-answers.yaml.",
        ),
    ] = None,
    seconds: Annotated[
        float,
        typer.Option(
            metavar="DURATION",
            min=0.5,
            max=600,
            help="Average the sensors at each pose over this many seconds, from 0.5 to 600.",
        ),
    ] = 10,
) -> None:
    """Set up a vessel and its station, by answering questions and moving the crane.

    It listens to the ports, finds which value is which, zeroes the gauges and writes the files. It can be left with
    Ctrl+C and resumed, and replaces no file.
    """
    from wheelhouse.cli.checking import checked
    from wheelhouse.guide.steps import guide
    from wheelhouse.installing.places import STATION

    try:
        written = guide(folder, answers, seconds)
    except OSError as error:
        raise InputError(f"cannot be used: {error.strerror}", Path(error.filename or folder)) from None
    if written is None:
        kept = "Nothing is written." if answers else f"Your answers are kept. To go on: wheelhouse init {folder}"
        raise InputError(f"\nLeft before the end. {kept}")
    print("", *(f"Wrote {file}" for file in written), sep="\n")
    about, notes, *_ = checked(station := written[-1], None, None)
    print("\n".join([f"{station}: OK, {about}", *(f"note: {note}" for note in notes)]))
    print("Before work, try the signs, the load and the radius on the display, as docs/sensors.md says.")
    if station == STATION:
        print("Next: systemctl enable --now wheelhouse wheelhouse-kiosk; and then wheelhouse doctor")
    else:
        print(f"Next: wheelhouse serve {station}; and in another terminal, wheelhouse view")


def check(
    file: Annotated[
        Path,
        typer.Argument(
            metavar="FILE",
            help="The file to check: a vessel, station, condition, rules or scenario file, or the sheet of a trial "
            "or an inclining test.",
        ),
    ],
    vessel: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="When checking a condition, hold its names and its radius against this vessel file."
        ),
    ] = None,
    as_user: Annotated[
        str | None,
        typer.Option(
            metavar="USER",
            help="When checking a station, also try whether this user can read its files, which needs root. Default: "
            "the service's user, for a station in /etc/wheelhouse.",
        ),
    ] = None,
    units: Units = None,
) -> None:
    """Check a file, and name the line, key and remedy of each mistake."""
    from wheelhouse.cli.checking import checked
    from wheelhouse.reports.document import column
    from wheelhouse.reports.vessel_data import difference_headings

    use_units(units)
    about, notes, parts, differences, _ = checked(file, vessel, as_user)
    print("\n".join([f"{file}: OK, {about}", *(f"note: {note}" for note in notes)]))
    if parts:
        spans = [column(axis, "m") for axis in "xyz"]
        print_table(["Hull part", *spans, column("Volume", "m³"), column("Light draught", "m")], parts)
    if differences:
        print_table(difference_headings(), differences, "How closely the solid meets the booklet")


def schema(
    kind: Annotated[
        str,
        typer.Argument(
            metavar="KIND",
            autocompletion=offering(choices.SCHEMAS),
            help=f"The kind of file to describe: {either(choices.SCHEMAS)}.",
        ),
    ],
) -> None:
    """Print the JSON Schema of a kind of file, so that an editor can suggest its keys."""
    from wheelhouse.open_files import MODELS

    if kind not in MODELS:
        raise InputError(f"there is no kind of file '{kind}'; use one of: {', '.join(MODELS)}")
    print_json(MODELS[kind].model_json_schema())


def decode(
    file: Annotated[
        str,
        typer.Argument(
            metavar="INPUT",
            help="What to read: a file of captured data or from candump, a serial port, tcp://HOST:PORT, "
            "udp://HOST:PORT or socketcan://can0; or a station file, with --source to pick one of its sources.",
        ),
    ],
    json: Annotated[
        bool,
        typer.Option(
            "--json", help="Print each reading and each rejection as a line of JSON, for another program to read."
        ),
    ] = False,
    protocol: Annotated[
        str,
        typer.Option(
            metavar="NAME",
            autocompletion=offering(choices.PROTOCOLS),
            help=f"The protocol that the sensor speaks: {either(choices.PROTOCOLS)}.",
        ),
    ] = "nmea",
    checksum: Checksum = "required",
    gross: Annotated[
        bool, typer.Option("--gross", help="The weighing indicator cannot be tared, so take all its weights as gross.")
    ] = False,
    dummy_zeros: Annotated[
        str | None,
        typer.Option(
            metavar="HOW",
            autocompletion=offering(choices.DUMMY_ZEROS),
            help="Say whether the trailing zeros of a Toledo indicator that weighs in steps of 10 or 100 are "
            f"{either(choices.DUMMY_ZEROS)}.",
        ),
    ] = None,
    baud: Annotated[
        int | None,
        typer.Option(
            metavar="RATE", help="Open the serial port at this many bits a second. Default: 4800, or 115200 for CAN."
        ),
    ] = None,
    framing: Annotated[
        str,
        typer.Option(
            metavar="BITS", help="Open the serial port with these data bits, parity and stop bits, such as 7E1."
        ),
    ] = "8N1",
    pattern: Annotated[
        str | None,
        typer.Option(
            metavar="EXPRESSION",
            help="For the text protocol, find the numbers in each line by this regular expression, which has a named "
            "group for each.",
        ),
    ] = None,
    columns: Annotated[
        str | None,
        typer.Option(
            metavar="NAME=NUMBER,...",
            help="For the text protocol, name the columns that hold numbers, counting from 1, such as "
            "tension=4,speed=5.",
        ),
    ] = None,
    delimiter: Annotated[
        str,
        typer.Option(
            metavar="TEXT",
            show_default=False,
            help="For the text protocol, split each line into columns at this sign. Default: a comma.",
        ),
    ] = ",",
    dbc: Annotated[
        Path | None, typer.Option(metavar="FILE", help="For CAN, also read the signals that this DBC file describes.")
    ] = None,
    bitrate: Annotated[
        int,
        typer.Option(metavar="RATE", help="For a serial-line CAN adapter, listen to a bus of so many bits a second."),
    ] = 250_000,
    token_file: Annotated[
        Path | None, typer.Option(metavar="FILE", help="For Signal K, show the server the access token in this file.")
    ] = None,
    log: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="With --source, read this file of captured data in place of the source's port."
        ),
    ] = None,
    source: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help="Listen to this source of the station file given as INPUT, with its settings there. This is the way "
            "to read Modbus and CANopen.",
        ),
    ] = None,
    seconds: Annotated[
        float | None,
        typer.Option(metavar="DURATION", min=0, help="Listen to a port for this many seconds. Default: until Ctrl+C."),
    ] = None,
) -> None:
    """Show what a sensor sends, and suggest channels for the station file.

    It also tells what was rejected, and why.
    """
    from wheelhouse.cli.decoding import Summary, as_json, from_file, from_port, is_from_candump
    from wheelhouse.files.models import build
    from wheelhouse.vessel.sources import Source

    scheme, _, address = file.partition("://")
    live = bool(address or source) or (Path(file).is_char_device() and file not in ("/dev/null", "/dev/stdin"))
    if log and not source:
        raise InputError("--log goes with a station file and its --source; otherwise give the log itself as INPUT")
    if protocol == "nmea" and not source and (dbc or scheme == "socketcan" or is_from_candump(Path(file))):
        protocol = "can"
    if source:
        spec = _source_of(Path(file), source)
    else:
        keys: dict[str, Any] = {
            "name": "sensor",
            "protocol": protocol,
            "checksum": checksum,
            "gross": gross,
            "dummy_zeros": dummy_zeros,
            "baud": baud,
            "framing": framing,
        }
        if protocol == "modbus" or (protocol == "text") != bool(pattern or columns):
            raise InputError(
                "--protocol text goes with --pattern or --columns; for Modbus, name a station file and its --source"
            )
        if protocol == "text":
            places_ = dict(pair.partition("=")[::2] for pair in columns.split(",")) if columns else None
            keys["text"] = {"pattern": pattern, "columns": places_, "delimiter": delimiter}
        keys |= {"can": {"bitrate": bitrate} | ({"dbc": dbc} if dbc else {})} if protocol == "can" else {}
        keys |= {"signalk": {"token_file": token_file}} if token_file else {}
        link = {scheme: address} if address else {"serial": file} if live or protocol == "can" else {"tcp": "unused:1"}
        spec = build(Source, keys | link, folder=Path())
    summary = Summary()

    def take(line: int, item: "Decoded") -> None:
        if not json:
            summary.add(line, item, echo=live)
        elif row := as_json(line, item):
            print_json(row)

    if live := live and not log:
        from_port(spec, take, seconds)
    else:
        from_file(log or Path(file), spec, take)
    if not json:
        summary.report(spec, live)


def _source_of(file: Path, name: str) -> "Source":
    from wheelhouse.files.models import build, nearest
    from wheelhouse.open_files import read_document
    from wheelhouse.vessel.station import Station

    sources = {source.name: source for source in build(Station, read_document(file)).sources}
    if name not in sources:
        raise InputError(f"has no source '{name}'; {nearest(name, sources)}", file)
    return sources[name]


def zero(
    station: Annotated[Path, typer.Argument(metavar="STATION", help="The station file of the running monitor.")],
    marks: Annotated[
        list[str],
        typer.Option(
            "--mark",
            metavar="X,Y,DRAUGHT",
            help="A draught mark's place forward of the stern and to port, and the draught read there by eye, in "
            "metres, such as 2,-8,1.44. Repeat it for three marks or more.",
        ),
    ],
    seconds: Annotated[
        float,
        typer.Option(
            metavar="DURATION", min=0.5, max=3600, help="Average the sensors over this many seconds, from 0.5 to 3600."
        ),
    ] = 30,
    json: Json = False,
    run_dir: RunDir = None,
) -> None:
    """Zero the draught gauges and the inclinometer against the draught marks.

    The monitor must be running. This prints each channel's new offset, for you to write into the station file.
    """
    from wheelhouse import client
    from wheelhouse.cli.common import numbers
    from wheelhouse.monitor.setup import Setup
    from wheelhouse.open_files import load_station
    from wheelhouse.zeroing import LARGE_OFFSET, offsets, plane_through

    points = [numbers(mark, "--mark", -1000, 1000, unit="m") for mark in marks]
    if any(len(point) != 3 for point in points):
        raise InputError("--mark takes X,Y,DRAUGHT, such as --mark 2,8,1.42")
    setup = Setup(*load_station(station))
    plane, misfit = plane_through(points)
    rows = offsets(
        setup, plane, [snapshot["channels"] for snapshot in client.listen(folders.run_dir(run_dir), seconds)]
    )
    for sensor, row in zip(setup.plane_sensors, rows, strict=True):
        if row.reads is not None and abs(row.expected - row.reads) > LARGE_OFFSET[sensor.measures]:
            doubt = "is far from the marks; has the crane or a weight moved since they were read?"
            typer.echo(f"Note: {row.channel} {doubt}", err=True)
    if json:
        print_json(
            {"heel": plane.heel, "trim": plane.trim, "misfit": misfit, "channels": [row._asdict() for row in rows]}
        )
        return
    cells = ([row.channel, *("no data" if v is None else f"{v:.3f}" for v in row[1:])] for row in rows)
    print_table(["Channel", ">Reads", ">By the marks", ">New offset"], cells)
    console().print(
        f"\nThe marks lie within {misfit * 100:.1f} cm of one plane.\n"
        f"Write each offset into {station}, and reload the monitor."
    )
