"""What the texts ask for and software cannot measure. The vessel file answers; an item without an answer is open."""

from collections.abc import Iterator
from typing import NamedTuple

from wheelhouse.files.models import Finding, nearest
from wheelhouse.files.yaml_tree import plain_key
from wheelhouse.vessel.model import Vessel

FLOATING_EQUIPMENT = ("floating_crane", "grab_dredger", "backhoe_dredger", "suction_dredger")
WORKSITE_CRAFT = ("hopper_barge", "worksite_craft")

ITEMS: dict[str, dict[str, str]] = {
    "floating equipment": {
        "17-1": "Construction and equipment meet chapters 3, 7 to 14 and 16; and 5 and 6 if it is self-propelled.",
        "17-2.1": "Each derogation is granted by the Administration, with an equal level of safety.",
        "17-2.2 i": "It has the anchors of 10-1, or is held safely by working anchors or spuds. If self-propelled, it "
        "has one anchor at least.",
        "17-2.2 ii": "Accommodation without daylight has enough electric light.",
        "17-2.3 i": "The bilge pump is power-driven.",
        "17-2.3 ii": "Noise exceeds 65 dB(A) at 25 m only while it lies still and works.",
        "17-2.3 iii": "Loose machinery on deck has a portable extinguisher of its own nearby.",
        "17-2.3 iv": "Liquefied-gas equipment beyond the domestic kind meets the Administration's requirements.",
        "17-3.1": "A distinct general alarm, 5 dB(A) above local noise, can be started from the wheelhouse and the "
        "main work stations.",
        "17-3.2": "The working gear is strong enough for its loads.",
        "17-3.3": "The gear stands the expected heel, trim and movement without overturning or failing.",
        "17-3.4": "The permissible load is posted on deck and at the controls, with and without added pontoons.",
        "17-6": "The weights come from an inclining test, or from a calculation within 5 % of the draught readings.",
        "17-9": "Draught marks and scales are fitted.",
        "17-11": "Where a class society's confirmation stands for 17-4 to 17-8, it is on file.",
    },
    "exempt": {"17-10.1": "The gear cannot alter heel or trim, and the centre of gravity cannot shift."},
    "worksite craft": {
        "18-1.1": "The certificate names the works and their area, and allows passage beyond them only unladen.",
        "18-1.2": "Construction and equipment meet chapters 3 to 14.",
        "18-2.1": "Each derogation is granted by the Administration, with an equal level of safety.",
        "18-2.2 i": "It has the bilge system of 8-1.6, or needs no crew.",
        "18-2.2 ii": "It has the anchors of 10-1, or is held safely by working anchors or spuds. If self-propelled, it "
        "has one anchor at least.",
        "18-4": "Where a class society's confirmation stands for 18-3, it is on file.",
        "18-5": "It has a ship's boat; or the certificate notes that it is unpowered or has the use of one on site.",
    },
    "every vessel": {
        "3-4.1.9": "No accommodation, and no plant needed for safety or operation but the anchor gear, lies ahead of "
        "the collision bulkhead.",
    },
}


class Checked(NamedTuple):
    id: str
    text: str
    answer: str | None
    note: str | None

    @property
    def passed(self) -> bool:
        return self.answer in ("yes", "not_applicable")


def _applies(vessel: Vessel) -> dict[str, bool]:
    return {
        "floating equipment": vessel.kind in FLOATING_EQUIPMENT or vessel.reach is not None,
        "exempt": vessel.freeboard_rule == "exempt",
        "worksite craft": vessel.kind in WORKSITE_CRAFT,
        "every vessel": True,
    }


def checklist(vessel: Vessel) -> list[Checked]:
    answers, applies = {plain_key(id): answer for id, answer in vessel.checklist.items()}, _applies(vessel)
    asked = [
        (id, text, answers.get(plain_key(id)))
        for group, items in ITEMS.items()
        if applies[group]
        for id, text in items.items()
    ]
    return [Checked(id, text, *((given.answer, given.note) if given else (None, None))) for id, text, given in asked]


def checklist_findings(vessel: Vessel) -> Iterator[Finding]:
    ids = [item.id for item in checklist(vessel)]
    for id in vessel.checklist:
        if plain_key(id) not in map(plain_key, ids):
            yield ("checklist", id), f"is not on this vessel's checklist; {nearest(id, ids)}"
