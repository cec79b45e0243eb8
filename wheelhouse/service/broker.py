"""Connections to a fleet's MQTT broker."""

import ssl
from typing import TYPE_CHECKING, Any

from wheelhouse.errors import InputError
from wheelhouse.files.text import read_text
from wheelhouse.vessel.station import Fleet

if TYPE_CHECKING:
    import aiomqtt

NO_MQTT_5 = 132  # the reason with which a broker of version 3 refuses a client


class Denied(Exception):
    """The broker's rules do not let this account write to the topic."""


def broker_options(spec: Fleet) -> dict[str, Any]:
    """Raises `InputError` for a mistake on our side."""
    try:
        import aiomqtt  # noqa: F401
    except ImportError:
        raise InputError("a fleet needs an extra: pip install 'wheelhouse-monitor[fleet]'") from None
    try:
        spec.host.encode("idna")
    except UnicodeError:
        raise InputError(f"the fleet's host '{spec.host}' is no valid name; look for a doubled dot") from None
    context = None
    if spec.tls:
        try:
            context = ssl.create_default_context(cafile=spec.ca_file)
            if spec.certificate:
                context.load_cert_chain(spec.certificate, spec.key, password="")
        except OSError as error:
            raise InputError(
                f"the fleet's ca_file, certificate or key cannot be used: {error.strerror or error}"
            ) from None
    password = read_text(spec.password_file).strip("\n") if spec.password_file else None
    return {
        "hostname": spec.host,
        "port": spec.port,
        "username": spec.username,
        "password": password,
        "tls_context": context,
        "timeout": 10,
    }


def sending_client(is_mqtt_5: bool, **options: Any) -> "aiomqtt.Client":
    """For one message at a time. Its `publish` raises `Denied`, which only a broker of version 5 can tell."""
    import aiomqtt

    class Client(aiomqtt.Client):
        was_denied = False

        def _on_publish(self, client: Any, userdata: Any, mid: int, reason_code: Any, properties: Any) -> None:
            self.was_denied = reason_code.is_failure  # the library takes any answer for consent
            super()._on_publish(client, userdata, mid, reason_code, properties)

        async def publish(self, topic: str, *arguments: Any, **keys: Any) -> None:
            await super().publish(topic, *arguments, **keys)
            if self.was_denied:
                raise Denied(topic)

    return Client(protocol=aiomqtt.ProtocolVersion.V5 if is_mqtt_5 else aiomqtt.ProtocolVersion.V311, **options)
