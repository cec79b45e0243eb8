"""Where an installation keeps what, as the units in systemd/ have it."""

from pathlib import Path

RELEASES = Path("/opt/wheelhouse")
SETTINGS = Path("/etc/wheelhouse")
STATION = SETTINGS / "station.yaml"
DATA = Path("/var/lib/wheelhouse")
USER = "wheelhouse"
MONITOR, KIOSK = "wheelhouse.service", "wheelhouse-kiosk.service"
KIOSK_TERMINAL = "tty7"

SYSTEM_FILES = {  # by their names in systemd/. Each release keeps its own, and they change with it
    MONITOR: Path("/etc/systemd/system", MONITOR),
    KIOSK: Path("/etc/systemd/system", KIOSK),
    "sysusers.conf": Path("/etc/sysusers.d/wheelhouse.conf"),
    "kiosk.pam": Path("/etc/pam.d/wheelhouse-kiosk"),
    "sshd.conf": Path("/etc/ssh/sshd_config.d/wheelhouse.conf"),
}
PACKAGES = {  # of Debian, by a program of each, with what it is for
    "aplay": ("alsa-utils", "the horn on a sound card"),
    "sshd": ("openssh-server", "shore staff"),
    "cage": ("cage xwayland", "the kiosk"),
    "foot": ("foot fonts-dejavu-core", "the kiosk"),
    "grim": ("grim", "the kiosk"),
    "chvt": ("kbd", "the kiosk"),
    "pkaction": ("polkitd", "the kiosk"),  # without it, the screen may not turn to a console
}


def is_enabled(unit: str) -> bool:
    return Path("/etc/systemd/system/multi-user.target.wants", unit).is_symlink()


def has_a_kiosk(stated: bool | None, station_file: Path) -> bool:
    return station_file.absolute() == STATION and is_enabled(KIOSK) if stated is None else stated
