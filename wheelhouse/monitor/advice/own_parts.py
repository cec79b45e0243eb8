"""The alerts about the monitor's own parts, of whose faults the step is told."""

from collections.abc import Iterator, Mapping

from wheelhouse.alerts.catalogue import AlertId
from wheelhouse.alerts.machine import Cause, Verdict, verdict
from wheelhouse.alerts.words import Details

# Why `configuration_refused` stands. Whoever reloads is told at once; after a start nobody may know, so that one calls.
AT_A_RELOAD, AT_THE_START = "refused", "refused at the start"


def of_own_parts(faults: Mapping[AlertId, str | None]) -> Iterator[Verdict]:
    for id, why in faults.items():
        if why == AT_THE_START:
            yield Verdict(id, Cause(Details(reason=why), "warning"))
        else:
            yield verdict(id, bool(why), Details(reason=why or ""))
