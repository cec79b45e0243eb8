"""Every alert: how urgent it is, what it says, and what to do about it."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

from wheelhouse.i18n import N_, _

Priority = Literal["emergency", "alarm", "warning", "caution"]
RANK: dict[str, int] = {"emergency": 0, "alarm": 1, "warning": 2, "caution": 3}
NAME_LENGTH = 18  # of users' names within a text, so that every text fits 80 columns


class Kind(NamedTuple):
    number: int  # on the bridge's alert sentences; never reused
    priority: Priority
    title: str  # 16 characters at most, for the bridge
    text: str
    action: str  # gives way to a move that the solver has found, where there is one
    delay: float = 0
    clear_delay: float = 2
    clause: str = ""
    hidden_by: tuple[str, ...] = ()  # alerts that say the same more urgently


_STOP = N_("Stop all motion; check the ballast and look for leaks")
_CHECK_LOADING = N_("Check the deck load and tanks against the Condition page")

CATALOGUE = {
    "general_alarm": Kind(10001, "emergency", "GENERAL ALARM", N_("General alarm, started by {name}"), N_("Go to your muster station"), 0, 0, "17-3.1"),
    "overload": Kind(10002, "alarm", "OVERLOAD", N_("Overload: {load} t of {limit} t, by {criterion}"), N_("Stop hoisting, slewing and luffing"), 0, 2, "17-3.4"),
    "freeboard_low": Kind(10003, "alarm", "FREEBOARD LOW", N_("Freeboard {value} m, min {limit}: {where}"), _STOP, 0, 4, "17-5.2"),
    "safety_distance_low": Kind(10004, "alarm", "OPENING LOW", N_("Safety distance {value} m, min {limit}: {name}"), _STOP, 0, 4, "17-4"),
    "inclination_high": Kind(10005, "alarm", "HEEL HIGH", N_("Heel + trim {value}°, max {limit}°"), _STOP, 0, 4, "17-7.1"),
    "bottom_emerging": Kind(10006, "alarm", "BOTTOM EMERGING", N_("Bottom is out of the water: {where}"), _STOP, 0, 4, "17-7.1"),
    "below_minimum_load": Kind(10007, "alarm", "LOAD TOO LIGHT", N_("Load {load} t is below the minimum of {limit} t"), N_("Stop lowering; shift ballast before setting down"), 0.5, 2, "17-3.4"),
    "water_ingress": Kind(10008, "warning", "WATER INGRESS", N_("Weight rising {rate} t/h: freeboard limit in {minutes} min"), N_("Sound the compartments and start the pumps"), 0, 30, "17-5"),
    "bilge_high": Kind(10009, "alarm", "BILGE HIGH", N_("Bilge level high: {name}"), N_("Sound the compartments and start the pumps"), 2, 5),
    "sensor_lost": Kind(10010, "warning", "SENSOR LOST", N_("Sensor {name}: {reason}"), N_("Check its cable and power; see the Sensors page"), 0.5, 1),
    "calculation_failed": Kind(10011, "alarm", "NO LIMIT", N_("The limits cannot be calculated"), N_("Stop lifting; work by the posted chart and the draught marks"), 3, 1),
    "load_unseen": Kind(10012, "alarm", "LOAD UNSEEN", N_("The hull carries {mass} t more than the load cell says"), N_("Set the load down and check the load cell"), 2, 4, "17-3.4"),
    "stability_low": Kind(10013, "alarm", "STABILITY LOW", N_("Stability is below the rule: {criterion}"), _CHECK_LOADING, 2, 4, "17-8", ("overload",)),
    "load_near_limit": Kind(10020, "warning", "LOAD NEAR LIMIT", N_("Load near limit: {load} t of {limit} t"), N_("Move slowly, and stay within the outline"), 0.3, 2, "17-3.4", ("overload",)),
    "approaching_limit": Kind(10021, "warning", "LIMIT AHEAD", N_("This motion reaches the limit within {seconds} s"), N_("Stop slewing and luffing"), 0, 2, "17-3.4", ("overload", "below_minimum_load")),
    "design_freeboard_low": Kind(10022, "warning", "FREEBOARD RESERV", N_("Freeboard in full wind {value} m, min {limit}"), _STOP, 1, 4, "17-5.2", ("freeboard_low",)),
    "design_safety_distance_low": Kind(10023, "warning", "OPENING RESERVE", N_("In full wind {value} m, min {limit}: {name}"), _STOP, 1, 4, "17-4", ("safety_distance_low",)),
    "minimum_load": Kind(10024, "warning", "MINIMUM LOAD", N_("Counter-ballast needs {limit} t on the hook"), N_("Shift ballast before setting down"), 1, 4, "17-3.4", ("below_minimum_load",)),
    "unexplained_weight": Kind(10025, "warning", "WEIGHT UNKNOWN", N_("Displacement differs from the declared by {mass} t"), _CHECK_LOADING, 10, 10, "", ("water_ingress",)),
    "unexplained_heel": Kind(10026, "warning", "HEEL UNKNOWN", N_("{value}° of heel that the declared loads do not explain"), _CHECK_LOADING, 10, 10, "", ("water_ingress", "unexplained_weight", "heel_sign_wrong", "gm_low")),
    "gm_low": Kind(10027, "warning", "GM LOW", N_("Measured GM {value} m, calculated {limit} m"), N_("Look for high loads and for loose water"), 0, 10, "17-6"),
    "draught_exceeded": Kind(10028, "warning", "DRAUGHT HIGH", N_("Draught {value} m, max {limit}"), N_("Take off load or ballast"), 2, 4, "17-9"),
    "sensors_disagree": Kind(10029, "warning", "SENSORS DISAGREE", N_("{quantity} sensors disagree; the worse value counts"), N_("Compare them on the Sensors page"), 2, 3),
    "sensor_excluded": Kind(10030, "warning", "SENSOR LEFT OUT", N_("Sensor {name} is off by {value} and is left out"), N_("Clean it, and zero it against the draught marks"), 0, 1),
    "heel_sign_wrong": Kind(10031, "warning", "HEEL SIGN WRONG", N_("The heel answers lifts in the wrong direction"), N_("Have the signs of the heel and slew channels checked"), 0, 10),
    "wind_high": Kind(10032, "warning", "WIND HIGH", N_("Wind {value} m/s, max {limit}"), N_("Finish the lift and secure the boom"), 1, 30),
    "cargo_near_limit": Kind(10033, "warning", "CARGO NEAR LIMIT", N_("Only {mass} t more may be loaded"), N_("Be ready to stop loading"), 1, 5, "18-3.1", ("freeboard_low", "safety_distance_low")),
    "laden_outside_worksite": Kind(10034, "warning", "LADEN OFF SITE", N_("Laden with {mass} t outside the worksite"), N_("Discharge, or return to the worksite"), 2, 5, "18-1.1"),
    "grab_too_heavy": Kind(10055, "caution", "GRAB TOO HEAVY", N_("A full grab of {load} t is too much here: max {limit} t"), N_("Dig only within the outline"), 1, 2, "17-7.3", ("overload",)),
    "cargo_spilling": Kind(10056, "caution", "CARGO SPILLING", N_("The cargo has reached the coaming"), N_("Stop loading unless overflow is intended"), 2, 5, "18-3.1"),
    "record_failed": Kind(10040, "warning", "RECORD FAILED", N_("Nothing is being recorded: {reason}"), N_("Monitoring goes on; have the computer's disk checked"), 0, 2),
    "horn_failed": Kind(10041, "warning", "HORN FAILED", N_("The horn cannot sound: {reason}"), N_("Watch the screen for alarms; have the horn checked"), 2, 2, "17-3.1"),
    "self_test_failed": Kind(10042, "alarm", "SELF-TEST FAILED", N_("Self-test deviates from the approved results"), N_("Work by the stability booklet; call the naval architect"), 0, 0),
    "condition_lost": Kind(10043, "warning", "CONDITION LOST", N_("The crew's last condition could not be restored"), N_("Check the Condition page and confirm it"), 0, 0),
    "record_set_aside": Kind(10053, "caution", "RECORD DAMAGED", N_("A damaged record was set aside; a new one is kept"), N_("Have the computer's disk checked"), 0, 0),
    "configuration_refused": Kind(10054, "caution", "CONFIG REFUSED", N_("The changed configuration has mistakes and is not in use"), N_("Run wheelhouse check on the station file"), 0, 0),
    "sudden_loss": Kind(10050, "caution", "LOAD LOSS RISK", N_("Losing this load could capsize or flood the vessel"), N_("Use less counter-ballast or a lighter load"), 2, 4, "IS Code"),
    "hatch_open": Kind(10051, "caution", "HATCH OPEN", N_("{name} is open and counts as unprotected"), N_("Close it when it is not in use"), 1, 1, "17-4.3"),
    "not_assessed": Kind(10052, "caution", "NOT WATCHED", N_("{criterion} is not watched: the hull's edge is unknown"), N_("Have the edge's points added to the vessel file"), 0, 0, "17-7.1"),
}  # fmt: skip

MOVES = {
    "luff_in": N_("Luff in to {radius} m"),
    "luff_out": N_("Luff out to {radius} m"),
    "slew_left": N_("Slew left to {slew}°"),
    "slew_right": N_("Slew right to {slew}°"),
    "stop_loading": N_("Stop loading"),
    "spread_people": N_("Slow down, and move people away from the low side"),
    "set_down": N_("Set the load down"),
}
_VARIANTS = {"no_number": N_("Overload: the load cell is beyond its range"), "heel": N_("Heel {value}°, max {limit}°")}
_TRANSLATED = ("where", "reason", "criterion", "quantity")


def _filled(template: str, details: Mapping[str, str]) -> str:
    words = {key: _(value) if key in _TRANSLATED else value for key, value in details.items()}
    if len(name := words.get("name", "")) > NAME_LENGTH:
        words["name"] = name[: NAME_LENGTH - 1] + "…"
    text = _(template).format(**words)
    return text[:1].upper() + text[1:] if not template.startswith("{name}") else text


def alert_text(id: str, details: Mapping[str, str]) -> str:
    return _filled(_VARIANTS.get(details.get("variant", ""), CATALOGUE[id].text), details)


def alert_action(id: str, details: Mapping[str, str]) -> str:
    return _filled(MOVES.get(details.get("move", ""), CATALOGUE[id].action), details)
