"""Sends one message through apprise, in a process of its own: that is large, and a service may hang."""

import asyncio
import json
import logging
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from types import ModuleType

from wheelhouse.errors import InputError
from wheelhouse.files.text import read_text

_PATIENCE = 60.0  # s


def _apprise() -> ModuleType:
    try:
        import apprise
    except ImportError:
        raise InputError("calls need an extra: pip install 'wheelhouse-monitor[notify]'") from None
    logging.getLogger("apprise").setLevel(logging.CRITICAL)  # its messages may hold a password
    return apprise


def urls_in(file: Path) -> list[str]:
    """One a line."""
    lines = [line.strip() for line in read_text(file).splitlines()]
    urls = [line for line in lines if line and not line.startswith("#")]
    if not urls:
        raise InputError("names nobody to call; write one apprise URL a line, such as ntfys://HOST/TOPIC", file)
    return list(dict.fromkeys(urls))


def service_of(url: str) -> str:
    """All of it that is no secret."""
    return url.partition("://")[0][:20] if "://" in url else "?"


def check_urls(urls: list[str], file: Path | None = None) -> None:
    for count, url in enumerate(urls, 1):
        if not _apprise().Apprise().add(url):
            why = f"apprise does not understand address {count} ({service_of(url)}://…); see its list of services"
            raise InputError(why, file)


async def send(url: str, title: str, body: str) -> bool:
    """Whether the service took it."""
    command = (sys.executable, "-P", "-m", __name__)
    quiet = subprocess.DEVNULL
    process = await asyncio.create_subprocess_exec(*command, stdin=subprocess.PIPE, stdout=quiet, stderr=quiet)
    try:
        with suppress(TimeoutError):
            async with asyncio.timeout(_PATIENCE):
                await process.communicate(json.dumps([url, title, body]).encode())
        return process.returncode == 0
    finally:
        with suppress(ProcessLookupError):
            process.kill()
        await process.wait()


def _main() -> None:
    (url, title, body), apprise = json.load(sys.stdin), _apprise()
    recipient = apprise.Apprise()
    kinds = {"notify_type": apprise.NotifyType.FAILURE, "body_format": apprise.NotifyFormat.TEXT}
    sys.exit(0 if recipient.add(url) and recipient.notify(body, title, **kinds) else 1)


if __name__ == "__main__":
    _main()
