"""Which alerts are worth a call: alarms, warnings that nobody answers, and a vessel that falls silent."""

from collections.abc import Iterable, Mapping
from typing import Any

from wheelhouse.service.calls.ledger import Trouble


def of_a_vessel(id: str, name: str, mode: str, alerts: Iterable[Mapping[str, Any]]) -> dict[str, Trouble]:
    return {
        f"{id}/alert/{alert['id']}/{alert['subject']}": Trouble(
            name + " (SIMULATED)" * (mode != "live"),
            f"{alert['priority'].upper()} {alert['text']}",
            is_grave=alert["priority"] != "warning",
            is_unanswered=alert["state"] != "acknowledged",
            has_ended=alert["state"] == "rectified",
        )
        for alert in alerts
        if alert["priority"] != "caution"
    }


def of_silence(id: str, name: str, seconds: float) -> dict[str, Trouble]:
    span = f"{seconds:.0f} s" if seconds < 120 else f"{seconds / 60:.0f} min"
    text = f"not heard for {span}. Its alarms reach nobody ashore."
    return {f"{id}/silent": Trouble(name, text, is_grave=True, is_unanswered=False, when_over="heard again.")}


def of_the_broker(host: str) -> dict[str, Trouble]:
    text = f"the broker at {host} is out of reach. No vessel's alarms are passed on."
    return {"/broker": Trouble("The fleet", text, is_grave=True, is_unanswered=False, when_over="the broker is back.")}
