"""The one thing to do, where something better is known than the action in the catalogue."""

from wheelhouse.alerts.catalogue import AlertId
from wheelhouse.alerts.machine import Verdict
from wheelhouse.alerts.words import Details
from wheelhouse.monitor.advice.moves import Moves

_OF_HEIGHTS: tuple[AlertId, ...] = ("freeboard_low", "safety_distance_low")
_OF_THE_WATER_LINE: tuple[AlertId, ...] = (*_OF_HEIGHTS, "inclination_high", "bottom_emerging")
_CURED_BY_THE_CRANE: tuple[AlertId, ...] = (
    "overload",
    *_OF_THE_WATER_LINE,
    "design_freeboard_low",
    "design_safety_distance_low",
)


def with_action(found: Verdict, moves: Moves, being_loaded: bool, carries_passengers: bool) -> Verdict:
    """The first that applies."""
    if found.cause is None:
        return found
    if found.id in _CURED_BY_THE_CRANE and moves.out_of_overload:
        action = moves.out_of_overload
    elif found.id == "load_near_limit" and moves.out_of_warning:
        action = moves.out_of_warning
    elif found.id in _OF_HEIGHTS and being_loaded:
        action = Details(move="stop_loading")
    elif found.id in _OF_THE_WATER_LINE and carries_passengers:
        action = Details(move="spread_people")
    else:
        return found
    return found._replace(cause=found.cause._replace(details=found.cause.details | action))
