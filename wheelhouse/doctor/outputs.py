"""What reaches people: the horn, the kiosk and the call ashore."""

import asyncio
import re
from collections.abc import Iterator

from wheelhouse.doctor.computer import of_a_unit
from wheelhouse.doctor.findings import Finding, output_of, program
from wheelhouse.errors import InputError
from wheelhouse.installing import places
from wheelhouse.service.calls.sending import send, service_of, urls_in
from wheelhouse.vessel.station import Horn, Notify

_LOUD = 90  # % of a mixer's range
_IN_THE_WAY = ("Master", "PCM", "Speaker", "Headphone", "Line Out", "Front")  # the controls that the sound may pass
_SURE_CAGE = (0, 2)


def _mixer_options(device: str) -> list[str]:
    card = re.match(r"\w+:(?:CARD=)?(\w+)", device)
    return ["-c", card[1]] if card else []


def of_the_volume(controls: str, options: str) -> Iterator[Finding]:
    """From what `amixer scontents` prints."""
    found = False
    for name, about in re.findall(r"^Simple mixer control '([^']+)',0\n((?: .*\n?)*)", controls, re.MULTILINE):
        playback = "\n".join(line.partition("Capture")[0] for line in about.splitlines() if "Playback" in line)
        levels = [int(level) for level in re.findall(r"\[(\d+)%\]", playback)]
        if name in _IN_THE_WAY and ("[off]" in playback or min(levels, default=100) < _LOUD):
            is_off, found = "[off]" in playback or min(levels) == 0, True
            remedy = f"run `amixer {options}sset '{name}' 100% unmute && alsactl store`"
            text = f"{name} is muted" if is_off else f"{name} stands at {min(levels)} %"
            yield Finding("horn volume", "fault" if name in ("Master", "PCM") else "note", text, remedy)
    if not found:
        yield Finding("horn volume", "ok", "nothing in the mixer turns it down")


def of_the_horn(horn: Horn, has_failed: bool) -> Iterator[Finding]:
    if not horn.sound and not horn.relay:
        yield Finding("horn", "fault", "none is set, so alarms are silent", "add `horn` to the station file")
        return
    if horn.sound and not program("aplay"):
        yield Finding("horn", "fault", "aplay is not installed", "install alsa-utils")
        return
    if not has_failed:
        yield Finding(
            "horn", "ok", "it is set. Only an ear can tell the rest: press T, and listen at each work station"
        )
    if horn.sound and (controls := output_of("amixer", *(options := _mixer_options(horn.sound)), "scontents")):
        yield from of_the_volume(controls, "".join(f"{own} " for own in options))
    elif horn.sound:
        yield Finding("horn volume", "note", f"no mixer answers for '{horn.sound}'", "`aplay -L` lists the devices")


def of_the_kiosk(is_expected: bool) -> Iterator[Finding]:
    if not is_expected:
        remedy = "run `systemctl enable --now wheelhouse-kiosk`, if this computer has a screen"
        yield Finding("kiosk", "note", "it is not enabled, so nothing warns when no display is connected", remedy)
        return
    if not places.is_enabled(places.KIOSK):
        return  # the crew's display is started some other way
    for name, (packages, use) in places.PACKAGES.items():
        if use == "the kiosk" and not program(name):
            yield Finding("kiosk", "fault", f"{name} is not installed", f"install {packages}")
    version = re.search(r"(\d+)\.(\d+)", output_of("cage", "-v") or "")
    if version and tuple(map(int, version.groups())) < _SURE_CAGE:
        yield Finding(
            "kiosk", "fault", f"cage {version[0]} often starts blank", "use Debian 13, or another with cage 0.2"
        )
    yield from of_a_unit("kiosk", places.KIOSK)


def of_the_calls(notify: Notify | None, vessel: str, try_it: bool) -> Iterator[Finding]:
    if notify is None:
        yield from [Finding("calls", "fault", "nobody is to be called", "add `notify` to the station file")] * try_it
    elif not try_it:
        yield Finding("calls", "note", "they have not been tried", "run `wheelhouse doctor --call`")
    else:
        try:
            urls = urls_in(notify.urls_file)
        except InputError:
            return  # the check of the files has said so
        for count, url in enumerate(urls, 1):
            whom = f"address {count} ({service_of(url)})"
            if asyncio.run(send(url, f"Wheelhouse: {vessel}", f"{vessel}: this is a test. Nothing is wrong.")):
                yield Finding("calls", "ok", f"{whom} has taken a test message; ask whether it arrived")
            else:
                yield Finding("calls", "fault", f"{whom} took no message", "check the network, and that address")
