"""Every alert: how urgent it is, what it says, and what to do about it."""

from typing import Literal, NamedTuple

from wheelhouse.i18n import N_

Priority = Literal["emergency", "alarm", "warning", "caution"]
PRIORITY_ORDER: tuple[Priority, ...] = ("emergency", "alarm", "warning", "caution")
AlertId = Literal[
    "general_alarm",
    "overload",
    "freeboard_low",
    "safety_distance_low",
    "inclination_high",
    "bottom_emerging",
    "below_minimum_load",
    "water_ingress",
    "bilge_high",
    "sensor_lost",
    "calculation_failed",
    "load_unseen",
    "stability_low",
    "lift_while_parked",
    "heel_runaway",
    "duty_unknown",
    "duty_doubted",
    "other_hook",
    "working_limit",
    "working_limit_ahead",
    "load_near_limit",
    "approaching_limit",
    "design_freeboard_low",
    "design_safety_distance_low",
    "minimum_load",
    "unexplained_weight",
    "unexplained_heel",
    "gm_low",
    "hull_held",
    "spud_hung",
    "draught_exceeded",
    "sensors_disagree",
    "sensor_excluded",
    "heel_sign_wrong",
    "wind_high",
    "cargo_near_limit",
    "laden_outside_worksite",
    "grab_too_heavy",
    "cargo_spilling",
    "record_failed",
    "horn_failed",
    "bridge_failed",
    "fleet_failed",
    "signalk_failed",
    "notify_failed",
    "display_lost",
    "monitor_slow",
    "vessel_unconfirmed",
    "self_test_failed",
    "condition_lost",
    "record_set_aside",
    "record_damaged",
    "configuration_refused",
    "sudden_loss",
    "crane_parked",
    "parking_announced",
    "intake_declared",
    "leaked_water",
    "hatch_open",
    "not_assessed",
]

# How long a cause must last before its alert is raised, or be gone before it clears. The station file may change each.
AT_ONCE = 0.0  # s: a limit that is passed never waits; nor does a cause that its own watch has long confirmed
A_FEW_READINGS = 0.3  # s: three steps, so that the load cell's noise alone does not warn
A_LOST_LINE = 0.5  # s: at five readings a second or more, a good one has followed a senseless one by then
A_FLICKER = 1.0  # s: longer than a switch bounces, a gust peaks or a figure hovers at its limit
A_BOUNCE = 1.5  # s: longer than from one peak of a hoist rope's ringing to the next
A_SWING = 2.0  # s: about the time that a hull in waves or a swinging load spends to one side
A_LATE_ANSWER = 3.0  # s: a worker that has just started needs this long for its first limit
A_RECONNECTION = 3.0  # s: a link that has only been dropped stands again by then
A_SETTLED_FILTER = 3.0  # s: the smoothed difference between sensors has made two thirds of a change by then
A_WAVE = 4.0  # s: the next crest of chop has come by then; `clearing.py` in the advice sees to longer waves
A_SLOSH = 5.0  # s: water in a bilge or a hold runs to the other side and back within this
SEVERAL_WEIGHINGS = 10.0  # s: twenty weighings, so that one that a wave has spoilt counts for nothing
A_LULL = 30.0  # s: wind and leaks pause for less than this without having ended
A_RESTART = 60.0  # s: a screen has started by then, or has been found blank and started again


class AlertKind(NamedTuple):
    number: int  # on the bridge's alert sentences; never reused
    priority: Priority  # the usual one; but see `MAY_BE_ALARMS`
    title: str  # 16 characters at most, for the bridge
    text: str
    action: str  # gives way to a move that the solver has found, where there is one
    delay: float
    clear_delay: float
    clause: str = ""
    hidden_by: tuple[AlertId, ...] = ()  # alerts that say the same more urgently


FREE_THE_SPUDS = N_("Stop; make the spuds run free, with people clear of them")
LOOK_FOR_LEAKS = N_("Stop all motion; check the ballast and look for leaks")
_CHECK_LOADING = N_("Check the deck load and tanks against the Condition page")

CATALOGUE: dict[str, AlertKind] = {
    "general_alarm": AlertKind(10001, "emergency", "GENERAL ALARM", N_("General alarm, started by {name}"), N_("Go to your muster station"), delay=AT_ONCE, clear_delay=AT_ONCE, clause="17-3.1"),
    "overload": AlertKind(10002, "alarm", "OVERLOAD", N_("Overload: {load} t of {limit} t, by {criterion}"), N_("Stop hoisting, slewing and luffing"), delay=AT_ONCE, clear_delay=A_BOUNCE, clause="17-3.4"),
    "freeboard_low": AlertKind(10003, "alarm", "FREEBOARD LOW", N_("Freeboard {value} m, min {limit}: {where}"), LOOK_FOR_LEAKS, delay=AT_ONCE, clear_delay=A_WAVE, clause="17-5.2"),
    "safety_distance_low": AlertKind(10004, "alarm", "OPENING LOW", N_("Safety distance {value} m, min {limit}: {name}"), LOOK_FOR_LEAKS, delay=AT_ONCE, clear_delay=A_WAVE, clause="17-4"),
    "inclination_high": AlertKind(10005, "alarm", "HEEL HIGH", N_("Heel + trim {value}°, max {limit}°"), LOOK_FOR_LEAKS, delay=AT_ONCE, clear_delay=A_WAVE, clause="17-7.1"),
    "bottom_emerging": AlertKind(10006, "alarm", "BOTTOM EMERGING", N_("Bottom is out of the water: {where}"), LOOK_FOR_LEAKS, delay=AT_ONCE, clear_delay=A_WAVE, clause="17-7.1"),
    "below_minimum_load": AlertKind(10007, "alarm", "LOAD TOO LIGHT", N_("Load {load} t is below the minimum of {limit} t"), N_("Stop lowering; shift ballast before setting down"), delay=A_FEW_READINGS, clear_delay=A_BOUNCE, clause="17-3.4"),
    "water_ingress": AlertKind(10008, "warning", "WATER INGRESS", N_("Weight rising {rate} t/h: freeboard limit in {minutes} min"), N_("Sound the compartments and start the pumps"), delay=AT_ONCE, clear_delay=A_LULL, clause="17-5"),
    "bilge_high": AlertKind(10009, "alarm", "BILGE HIGH", N_("Bilge level high: {name}"), N_("Sound the compartments and start the pumps"), delay=A_SWING, clear_delay=A_SLOSH),
    "sensor_lost": AlertKind(10010, "warning", "SENSOR LOST", N_("Sensor {name}: {reason}"), N_("Check its cable and power; see the Sensors page"), delay=A_LOST_LINE, clear_delay=A_FLICKER),
    "calculation_failed": AlertKind(10011, "alarm", "NO LIMIT", N_("The limits cannot be calculated"), N_("Stop lifting; work by the posted chart and the draught marks"), delay=A_LATE_ANSWER, clear_delay=A_FLICKER, hidden_by=("duty_unknown",)),
    "load_unseen": AlertKind(10012, "alarm", "LOAD UNSEEN", N_("The hull carries {mass} t more than the load cell says"), N_("Set the load down and check the load cell"), delay=A_FLICKER, clear_delay=A_WAVE, clause="17-3.4"),
    "stability_low": AlertKind(10013, "alarm", "STABILITY LOW", N_("Stability is below the rule: {criterion}"), _CHECK_LOADING, delay=A_SWING, clear_delay=A_WAVE, clause="17-8", hidden_by=("overload",)),
    "lift_while_parked": AlertKind(10014, "alarm", "LIFT UNWATCHED", N_("The hull shows a lift, but the crane's sensors are silent"), N_("Stop; lower the load and restore the crane's sensors"), delay=A_FLICKER, clear_delay=A_WAVE, clause="17-3.4"),
    "heel_runaway": AlertKind(10015, "alarm", "HEEL RUNNING", N_("Heel has grown {value}° more than the load explains"), N_("Stop all motion and the pumps; check the radius, and for loose water"), delay=AT_ONCE, clear_delay=A_WAVE, clause="17-6", hidden_by=("load_unseen",)),
    "duty_unknown": AlertKind(10016, "alarm", "NO DUTY", N_("Limit unknown: the crane's rigging is not known"), N_("Do not lift; give the duty and boom on the Condition page"), delay=A_LATE_ANSWER, clear_delay=AT_ONCE, clause="17-3.4"),
    "duty_doubted": AlertKind(10037, "warning", "DUTY IN DOUBT", N_("The hull floats as if the duty were {name}"), N_("Compare the rigging with the Condition page"), delay=A_SLOSH, clear_delay=A_WAVE, clause="17-3.4"),
    "other_hook": AlertKind(10038, "caution", "OTHER HOOK", N_("Other hook {name}: {load} t of {limit} t"), N_("Choose that hook's duty, or set its load down"), delay=A_FEW_READINGS, clear_delay=A_BOUNCE, clause="17-3.4"),
    "working_limit": AlertKind(10018, "alarm", "WORKING LIMIT", N_("The crane is beyond a working limit"), N_("Stop; look, and go back the way that you came"), delay=AT_ONCE, clear_delay=A_SWING),
    "working_limit_ahead": AlertKind(10039, "warning", "WORK LIMIT AHEAD", N_("This motion reaches a working limit within {seconds} s"), N_("Stop slewing and luffing"), delay=AT_ONCE, clear_delay=A_SWING, hidden_by=("working_limit",)),
    "load_near_limit": AlertKind(10020, "warning", "LOAD NEAR LIMIT", N_("Load near limit: {load} t of {limit} t"), N_("Move slowly, and stay within the outline"), delay=A_FEW_READINGS, clear_delay=A_BOUNCE, clause="17-3.4", hidden_by=("overload",)),
    "approaching_limit": AlertKind(10021, "warning", "LIMIT AHEAD", N_("This motion reaches the limit within {seconds} s"), N_("Stop slewing and luffing"), delay=AT_ONCE, clear_delay=A_SWING, clause="17-3.4", hidden_by=("overload", "below_minimum_load")),
    "design_freeboard_low": AlertKind(10022, "warning", "FREEBOARD RESERV", N_("Freeboard in full wind {value} m, min {limit}"), LOOK_FOR_LEAKS, delay=A_FLICKER, clear_delay=A_WAVE, clause="17-5.2", hidden_by=("freeboard_low",)),
    "design_safety_distance_low": AlertKind(10023, "warning", "OPENING RESERVE", N_("In full wind {value} m, min {limit}: {name}"), LOOK_FOR_LEAKS, delay=A_FLICKER, clear_delay=A_WAVE, clause="17-4", hidden_by=("safety_distance_low",)),
    "minimum_load": AlertKind(10024, "warning", "MINIMUM LOAD", N_("Counter-ballast needs {limit} t on the hook"), N_("Shift ballast before setting down"), delay=A_FLICKER, clear_delay=A_WAVE, clause="17-3.4", hidden_by=("below_minimum_load",)),
    "unexplained_weight": AlertKind(10025, "warning", "WEIGHT UNKNOWN", N_("Displacement differs from the declared by {mass} t"), _CHECK_LOADING, delay=SEVERAL_WEIGHINGS, clear_delay=A_WAVE, hidden_by=("water_ingress", "load_unseen", "lift_while_parked", "spud_hung", "duty_doubted")),
    "unexplained_heel": AlertKind(10026, "warning", "HEEL UNKNOWN", N_("{value}° of heel that the declared loads do not explain"), _CHECK_LOADING, delay=SEVERAL_WEIGHINGS, clear_delay=A_WAVE, hidden_by=("water_ingress", "unexplained_weight", "heel_sign_wrong", "gm_low", "load_unseen", "lift_while_parked", "heel_runaway", "spud_hung", "duty_doubted")),
    "gm_low": AlertKind(10027, "warning", "GM LOW", N_("Measured GM {value} m, calculated {limit} m"), N_("Look for high loads and for loose water"), delay=AT_ONCE, clear_delay=SEVERAL_WEIGHINGS, clause="17-6"),
    "hull_held": AlertKind(10035, "warning", "HULL HELD", N_("The hull heels far less than the lifts should make it"), N_("Slack the moorings, or declare the ballast that is being moved"), delay=AT_ONCE, clear_delay=SEVERAL_WEIGHINGS, hidden_by=("heel_sign_wrong",)),
    "spud_hung": AlertKind(10036, "warning", "SPUD HUNG", N_("The hull hangs on a spud, and lists {value}°"), FREE_THE_SPUDS, delay=SEVERAL_WEIGHINGS, clear_delay=SEVERAL_WEIGHINGS),
    "draught_exceeded": AlertKind(10028, "warning", "DRAUGHT HIGH", N_("Draught {value} m, max {limit}"), N_("Take off load or ballast"), delay=A_SWING, clear_delay=A_WAVE, clause="17-9"),
    "sensors_disagree": AlertKind(10029, "warning", "SENSORS DISAGREE", N_("{quantity} sensors disagree; the worse value counts"), N_("Compare them on the Sensors page"), delay=A_SWING, clear_delay=A_SETTLED_FILTER),
    "sensor_excluded": AlertKind(10030, "warning", "SENSOR LEFT OUT", N_("Sensor {name} is off by {value} and is left out"), N_("Clean it, and zero it against the draught marks"), delay=AT_ONCE, clear_delay=A_FLICKER),
    "heel_sign_wrong": AlertKind(10031, "warning", "HEEL SIGN WRONG", N_("The heel answers lifts in the wrong direction"), N_("Have the signs of the heel and slew channels checked"), delay=AT_ONCE, clear_delay=SEVERAL_WEIGHINGS),
    "wind_high": AlertKind(10032, "warning", "WIND HIGH", N_("Wind {value} m/s, max {limit}"), N_("Finish the lift and secure the boom"), delay=A_FLICKER, clear_delay=A_LULL),
    "cargo_near_limit": AlertKind(10033, "warning", "CARGO NEAR LIMIT", N_("Only {mass} t more may be loaded"), N_("Be ready to stop loading"), delay=A_FLICKER, clear_delay=A_SLOSH, clause="18-3.1", hidden_by=("freeboard_low", "safety_distance_low")),
    "laden_outside_worksite": AlertKind(10034, "warning", "LADEN OFF SITE", N_("Laden with {mass} t outside the worksite"), N_("Discharge, or return to the worksite"), delay=A_SWING, clear_delay=A_SLOSH, clause="18-1.1"),
    "grab_too_heavy": AlertKind(10055, "caution", "GRAB TOO HEAVY", N_("A full grab of {load} t is too much here: max {limit} t"), N_("Dig only within the outline"), delay=A_FLICKER, clear_delay=A_SWING, clause="17-7.3", hidden_by=("overload",)),
    "cargo_spilling": AlertKind(10056, "caution", "CARGO SPILLING", N_("The cargo has reached the coaming"), N_("Stop loading unless overflow is intended"), delay=A_SWING, clear_delay=A_SLOSH, clause="18-3.1"),
    "record_failed": AlertKind(10040, "warning", "RECORD FAILED", N_("Record incomplete: {reason}"), N_("Monitoring goes on; have the computer's disk checked"), delay=AT_ONCE, clear_delay=A_SWING),
    "horn_failed": AlertKind(10041, "warning", "HORN FAILED", N_("The horn cannot sound: {reason}"), N_("Watch the screen for alarms; have the horn checked"), delay=A_SWING, clear_delay=A_SWING, clause="17-3.1"),
    "bridge_failed": AlertKind(10044, "warning", "BRIDGE LINK LOST", N_("The bridge gets no alerts: {reason}"), N_("Watch this screen for alarms; have the link checked"), delay=A_RECONNECTION, clear_delay=A_SWING),
    "signalk_failed": AlertKind(10061, "caution", "SIGNAL K LOST", N_("Signal K is not told: {reason}"), N_("Do not go by its figures; have the link checked"), delay=A_RECONNECTION, clear_delay=A_SWING),
    "notify_failed": AlertKind(10062, "caution", "NO CALL ASHORE", N_("Nobody ashore is called: {reason}"), N_("Do not leave the vessel unwatched; have the link checked"), delay=AT_ONCE, clear_delay=A_SWING),
    "display_lost": AlertKind(10063, "warning", "NO DISPLAY", N_("No display is connected for the crew"), N_("Stop lifting until a screen shows the figures"), delay=A_RESTART, clear_delay=A_SWING),
    "monitor_slow": AlertKind(10064, "warning", "MONITOR SLOW", N_("The computer is too slow: alarms may be late"), N_("Stop lifting; have the computer checked"), delay=AT_ONCE, clear_delay=A_WAVE),
    "fleet_failed": AlertKind(10059, "caution", "SHORE LINK LOST", N_("The fleet is not told: {reason}"), N_("Events are kept, and sent when the link is back"), delay=A_RECONNECTION, clear_delay=A_SWING),
    "vessel_unconfirmed": AlertKind(10045, "alarm", "OLD VESSEL FILE", N_("Limit unknown: the changed vessel file cannot be used"), N_("Do not lift; confirm the old file only if the vessel is unchanged"), delay=AT_ONCE, clear_delay=AT_ONCE),
    "self_test_failed": AlertKind(10042, "alarm", "SELF-TEST FAILED", N_("Self-test deviates from the approved results"), N_("Work by the stability booklet; call the naval architect"), delay=AT_ONCE, clear_delay=AT_ONCE),
    "condition_lost": AlertKind(10043, "warning", "CONDITION LOST", N_("The crew's last condition could not be restored"), N_("Check the Condition page and confirm it"), delay=AT_ONCE, clear_delay=AT_ONCE),
    "record_set_aside": AlertKind(10053, "caution", "RECORD DAMAGED", N_("A damaged record was set aside; a new one is kept"), N_("Have the computer's disk checked"), delay=AT_ONCE, clear_delay=AT_ONCE),
    "record_damaged": AlertKind(10060, "caution", "BAD RECORD ENTRY", N_("Damaged entries of the record are passed over"), N_("Have the computer's disk checked"), delay=AT_ONCE, clear_delay=AT_ONCE),
    "configuration_refused": AlertKind(10054, "caution", "CONFIG REFUSED", N_("The changed configuration has mistakes and is not in use"), N_("Run wheelhouse check on the station file"), delay=AT_ONCE, clear_delay=AT_ONCE),
    "sudden_loss": AlertKind(10050, "warning", "LOAD LOSS RISK", N_("Losing this load could capsize or flood the vessel"), N_("Use less counter-ballast or a lighter load"), delay=A_SWING, clear_delay=A_WAVE, clause="IS Code"),
    "crane_parked": AlertKind(10057, "caution", "CRANE PARKED", N_("The crane is parked; only the hull is watched"), N_("Switch the crane's sensors on before any lift"), delay=A_SETTLED_FILTER, clear_delay=AT_ONCE),
    "parking_announced": AlertKind(10065, "caution", "SWITCH CRANE OFF", N_("Switch the crane off within {seconds} s"), N_("Stop first, with an empty hook"), delay=AT_ONCE, clear_delay=AT_ONCE),
    "leaked_water": AlertKind(10066, "caution", "LEAKED WATER", N_("The limit allows for up to {mass} t of water that leaked in"), N_("Pump it out, or confirm under Bunkering that it is dry"), delay=AT_ONCE, clear_delay=AT_ONCE, hidden_by=("water_ingress",)),
    "intake_declared": AlertKind(10058, "caution", "TAKING ON WEIGHT", N_("Taking on weight: {mass} t more within {minutes} min is no leak"), N_("Enter it on the Condition page when it is aboard"), delay=AT_ONCE, clear_delay=AT_ONCE),
    "hatch_open": AlertKind(10051, "caution", "HATCH OPEN", N_("{name} is open and counts as unprotected"), N_("Close it when it is not in use"), delay=A_FLICKER, clear_delay=A_FLICKER, clause="17-4.3"),
    "not_assessed": AlertKind(10052, "caution", "NOT WATCHED", N_("{criterion} is not watched: the hull's edge is unknown"), N_("Have the edge's points added to the vessel file"), delay=AT_ONCE, clear_delay=AT_ONCE, clause="17-7.1"),
}  # fmt: skip

MAY_BE_ALARMS = ("sensor_lost", "water_ingress", "other_hook")  # by their cause, though they are usually less
