"""Whether the service could read its files. Root, who checks them, can read anything."""

import grp
import os
import pwd
import subprocess
from collections.abc import Iterable
from pathlib import Path

from wheelhouse.errors import InputError, Problem
from wheelhouse.installing.places import SETTINGS, USER

_GROUPS = ("wheelhouse-crew", "dialout", "audio")  # which systemd/wheelhouse.service adds
_HIDDEN = ("/home", "/root", "/run/user", "/tmp", "/var/tmp")  # by its sandbox


def must_be_readable(station: Path, files: Iterable[Path], user: str | None) -> None:
    """By this user; or else by the service, if this is its station and we may find out."""
    is_the_service = station.absolute().is_relative_to(SETTINGS) and user in (None, USER)
    if not (user or is_the_service):
        return
    try:
        account = pwd.getpwnam(user or USER)
    except KeyError:
        if user:
            raise InputError(f"there is no user '{user}'") from None
        return
    if user and os.geteuid() not in (0, account.pw_uid):
        raise InputError("--as-user needs root")
    problems = []
    for file in dict.fromkeys(files):
        if is_the_service and any(map(file.resolve().is_relative_to, _HIDDEN)):
            problems.append(Problem(f"lies where the service cannot look; move it to {SETTINGS}", file))
        elif os.geteuid() == 0 and not _can_read(account, file):
            remedy = f"chgrp it and its folder to {account.pw_name}'s group, and let that read it"
            problems.append(Problem(f"the user {account.pw_name} may not read it; {remedy}", file))
    if problems:
        raise InputError(problems)


def _can_read(account: pwd.struct_passwd, file: Path) -> bool:
    groups = os.getgrouplist(account.pw_name, account.pw_gid)
    if account.pw_name == USER:
        groups += [group.gr_gid for group in grp.getgrall() if group.gr_name in _GROUPS]
    tried = subprocess.run(
        ["/bin/sh", "-c", 'test -r "$1"', "sh", file.absolute()],
        user=account.pw_uid,
        group=account.pw_gid,
        extra_groups=groups,
        cwd="/",
    )
    return tried.returncode == 0
