"""What 15-3.3 asks of a passenger vessel's floating position."""

from wheelhouse.stability.criteria import Limits

PASSENGER_VESSEL = Limits(
    freeboard=0.20,
    freeboard_clause="15-3.3 vi",
    weathertight=0.10,
    unprotected=0.10,
    distance_clause="15-3.3 vii",
    inclination=12.0,
    inclination_clause="15-3.3 v",
    calm=True,
    heel_only=True,
)
