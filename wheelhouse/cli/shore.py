"""For staff ashore: the one command that SSH lets them run on board, and the list of a fleet."""

import os
import shlex
import sys
from pathlib import Path
from typing import Annotated

import typer

from wheelhouse import folders
from wheelhouse.cli.common import DataDir, Json, RunDir, print_json, print_table
from wheelhouse.clock import CALL_AGAIN
from wheelhouse.errors import InputError

_PERIOD = {"--from": True, "--to": True}
# Each command's options, and whether they take a value. None of them names a file.
_ALLOWED: dict[str, dict[str, bool]] = {
    "view": {"--remote": False, "--language": True, "--palette": True, "--units": True, "--crane": True},
    "status": {"--json": False},
    "log": {"--json": False, "--kind": True, **_PERIOD},
    "export": {"--source": True, "--semicolons": False, **_PERIOD},
    "report": {"--title": True, "--units": True, **_PERIOD},
}


def shore_arguments(asked: str, run_dir: Path, data_dir: Path, origin: str) -> list[str]:
    refusal = InputError(f"this account is read-only, and may run: {', '.join(_ALLOWED)}")
    try:
        words = shlex.split(asked)
    except ValueError:
        raise refusal from None
    name, *rest = (words[1:] if words[:1] == ["wheelhouse"] else words) or ["view"]
    if name not in _ALLOWED:
        raise refusal
    options, positional, remaining = [], [], iter(rest)
    for word in remaining:
        option, equals, value = word.partition("=")
        if option in _ALLOWED[name]:
            options.append(f"{option}={value if equals else next(remaining, '')}" if _ALLOWED[name][option] else option)
        elif name == "export" and word.isalpha():
            positional.append(word)
        else:
            raise InputError(
                f"over SSH, {name} takes only: {', '.join(_ALLOWED[name])}; its output goes to your own screen or file"
            )
    folder = f"--run-dir={run_dir}" if name in ("view", "status") else f"--data-dir={data_dir}"
    return [name, *positional, *options, folder, *(["--remote", f"--station={origin}"] if name == "view" else [])]


def shore(run_dir: RunDir = None, data_dir: DataDir = None) -> None:
    """Give shore staff read-only access over SSH.

    It is not typed by hand: sshd starts it as their ForceCommand, and it runs the view, status, log, export or report
    that they ask for.
    """
    origin = os.environ.get("SSH_CLIENT", "").partition(" ")[0]
    arguments = shore_arguments(
        os.environ.get("SSH_ORIGINAL_COMMAND", ""), folders.run_dir(run_dir), folders.data_dir(data_dir), origin
    )
    os.nice(10)
    os.execv(sys.executable, [sys.executable, "-I", "-B", "-m", "wheelhouse", *arguments])


def fleet(
    host: Annotated[
        str, typer.Option(metavar="ADDRESS", help="The name or address of the MQTT broker that the vessels report to.")
    ],
    port: Annotated[int, typer.Option(metavar="NUMBER", help="Connect to the broker on this TCP port.")] = 8883,
    tls: Annotated[
        bool, typer.Option(help="Encrypt the connection to the broker, or leave it plain. Default: encrypted.")
    ] = True,
    ca_file: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="Check the broker's certificate against the authorities in this PEM file. Default: those that this "
            "computer trusts.",
        ),
    ] = None,
    certificate: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="Identify yourself to the broker with the client certificate in this PEM file."
        ),
    ] = None,
    key: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="Read the client certificate's private key from this PEM file, which must have no passphrase.",
        ),
    ] = None,
    username: Annotated[str | None, typer.Option(metavar="NAME", help="Log in to the broker under this name.")] = None,
    password_file: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Read the password for the broker from this file.")
    ] = None,
    topic: Annotated[
        str,
        typer.Option(
            metavar="PREFIX", help="Listen under this MQTT topic, which is the `topic` in the vessels' station files."
        ),
    ] = "wheelhouse",
    json: Json = False,
    watch: Annotated[bool, typer.Option("--watch", help="Keep the list up to date, until Ctrl+C.")] = False,
    events: Annotated[
        bool,
        typer.Option("--events", help="Print the vessels' events as they come, each as a line of JSON, until Ctrl+C."),
    ] = False,
    notify: Annotated[
        list[str] | None,
        typer.Option(
            metavar="URL",
            help="Call this apprise address about alarms and silent vessels, until Ctrl+C. Repeat it for more, or name "
            "a file with one a line, which keeps their passwords out of the list of processes.",
        ),
    ] = None,
    again: Annotated[
        float,
        typer.Option(
            metavar="SECONDS",
            min=CALL_AGAIN.least,
            max=CALL_AGAIN.most,
            help="Call again if nobody on board acknowledges for so many seconds, "
            f"from {CALL_AGAIN.least} to {CALL_AGAIN.most}.",
        ),
    ] = CALL_AGAIN.usual,
    silence: Annotated[
        float,
        typer.Option(
            metavar="SECONDS",
            min=1,
            max=86400,
            help="Call about a vessel that has not been heard for so many seconds, from 1 to 86400.",
        ),
    ] = 300,
    data_dir: Annotated[
        Path | None,
        typer.Option(metavar="FOLDER", help="Keep what has been told in this folder. Default: a folder of your own."),
    ] = None,
) -> None:
    """List the vessels of a fleet, with the worst margin first.

    It reads what they send to an MQTT broker, and marks those that have not been heard from.
    """
    import asyncio
    import logging
    from contextlib import suppress

    from wheelhouse.cli.common import console
    from wheelhouse.files.models import build
    from wheelhouse.service.calls.caller import Caller
    from wheelhouse.service.fleet_list import FleetList, listen, table_row
    from wheelhouse.vessel.station import Fleet

    files = {"ca_file": ca_file, "certificate": certificate, "key": key, "password_file": password_file}
    spec = build(Fleet, {"host": host, "port": port, "tls": tls, "username": username, "topic": topic}).model_copy(
        update=files
    )

    def draw(vessels: FleetList) -> None:
        if json:
            print_json({"vessels": vessels.rows()})
        elif not events and (watch or not notify):
            if watch:
                console().clear()
            headings = ["Vessel", "Heard", "Worst margin", ">Load", ">Freeboard", ">Safety dist.", "Alerts"]
            print_table(headings, map(table_row, vessels.rows()), f"{len(vessels.rows())} vessels")
        sys.stdout.flush()

    async def follow() -> None:
        vessels, stay = FleetList(), watch or events or bool(notify)
        calling = []
        if notify:
            urls, file = _addresses(notify), _calls_file(data_dir, f"{host} {port} {topic}")
            calling.append(Caller(urls, again, file, lambda: vessels.troubles(host, silence)).run())
            logging.basicConfig(level=logging.INFO, format="%(asctime)s %(message)s")
        await asyncio.gather(listen(spec, draw, stay, print_json if events else None, vessels, bool(notify)), *calling)

    with suppress(KeyboardInterrupt):
        asyncio.run(follow())


def _addresses(given: list[str]) -> list[str]:
    from wheelhouse.service.calls.sending import check_urls, urls_in

    urls = [url for each in given for url in ([each] if "://" in each else urls_in(Path(each)))]
    check_urls(urls)
    return urls


def _calls_file(given: Path | None, fleet: str) -> Path:
    import hashlib

    folder = folders.data_dir(given)
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot be used: {error.strerror}; name another --data-dir", folder) from None
    if not os.access(folder, os.W_OK):
        raise InputError("may not be written to; name another --data-dir", folder)
    return folder / f"calls-{hashlib.sha256(fleet.encode()).hexdigest()[:8]}.json"
