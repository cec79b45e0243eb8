"""The public Python interface. Results are the same plain data that the commands print with `--json`."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

from wheelhouse import client, folders
from wheelhouse.errors import InputError
from wheelhouse.files.models import build
from wheelhouse.open_files import load_condition, load_vessel, make_condition
from wheelhouse.record.reader import open_record
from wheelhouse.rules.anchors import requirements
from wheelhouse.rules.assessment import assess_case
from wheelhouse.rules.resolution61 import case_for
from wheelhouse.stability.case import Case
from wheelhouse.stability.chart import chart_radii, load_chart, pontoon_variants
from wheelhouse.stability.planning import LiftPlan, check_lift, plan_findings
from wheelhouse.survey import proof
from wheelhouse.vessel.anchoring import Anchoring
from wheelhouse.vessel.model import Vessel

__all__ = ["InputError", "anchors", "assess", "chart", "events", "load_vessel", "plan", "status", "survey"]

ConditionLike = Mapping[str, Any] | str | Path | None


def _case(vessel: Vessel, condition: ConditionLike, crane: bool = False) -> Case:
    if crane and vessel.reach is None:
        raise InputError("this vessel has no crane")
    if isinstance(condition, str | Path):
        return case_for(vessel, load_condition(condition, vessel))
    return case_for(vessel, make_condition(dict(condition or {}), vessel))


def assess(vessel: Vessel, condition: ConditionLike = None, *, angles: Sequence[float] | None = None) -> dict[str, Any]:
    """`vessel` comes from `load_vessel`; `condition` is a condition file's path, or a mapping with its keys."""
    return assess_case(_case(vessel, condition), angles).as_json()


def chart(
    vessel: Vessel,
    condition: ConditionLike = None,
    *,
    radii: Sequence[float] | None = None,
    slews: Sequence[float] = range(0, 360, 30),
) -> list[dict[str, Any]]:
    """One chart as declared, then without and with the optional pontoons."""
    case = _case(vessel, condition, crane=True)
    return [load_chart(variant, radii or chart_radii(case), slews).as_json() for variant in pontoon_variants(case)]


def plan(vessel: Vessel, condition: ConditionLike, *, load: float, path: Iterable[Mapping[str, Any]]) -> dict[str, Any]:
    """Each point of `path` has `radius`, `slew` and optionally `turn`."""
    case = _case(vessel, condition, crane=True)
    lift = build(
        LiftPlan, {"load": load, "path": [dict(point) for point in path]}, lambda lift: plan_findings(vessel, lift)
    )
    return asdict(check_lift(case, lift))


def survey(vessel: Vessel) -> dict[str, Any]:
    return proof.survey(vessel).as_json()


def anchors(**keys: Any) -> dict[str, Any]:
    """Takes the keys of a vessel file's `anchors`."""
    return requirements(build(Anchoring, keys)).as_json()


def status(run_dir: str | Path | None = None) -> dict[str, Any]:
    return client.status(folders.run_dir(Path(run_dir) if run_dir else None))


def events(data_dir: str | Path | None = None) -> Iterator[dict[str, Any]]:
    with open_record(folders.data_dir(Path(data_dir) if data_dir else None)) as record:
        yield from record.events()
