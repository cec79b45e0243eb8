"""The paths of a Signal K server that have a field of our own. Any other is a field by its path, without a unit."""

import re

OWN = "wheelhouse"  # the branch that the monitor publishes, and its name as a source
FIELDS = {  # by path: the field, and its unit there. Their signs are ours already
    "navigation.attitude.roll": ("heel", "rad"),
    "navigation.attitude.pitch": ("trim", "rad"),
    "navigation.position.latitude": ("latitude", "deg"),
    "navigation.position.longitude": ("longitude", "deg"),
    "navigation.speedOverGround": ("speed", "m/s"),
    "navigation.courseOverGroundTrue": ("course", "rad"),
    "navigation.headingTrue": ("heading", "rad"),
    "steering.rudderAngle": ("rudder", "rad"),
    "environment.wind.speedApparent": ("wind_speed", "m/s"),
    "environment.wind.speedTrue": ("true_wind_speed", "m/s"),
}
_PATHS = {field: path for path, (field, _unit) in FIELDS.items()}
_UNITS = {  # with the factor to it
    r"tanks\..*\.currentLevel": ("%", 100),
    r"tanks\..*\.currentVolume": ("m3", 1),
    r"propulsion\..*\.revolutions": ("rpm", 60),
}


def path_of(field: str) -> str:
    return _PATHS.get(field.lower(), field)


def field_of(path: str) -> tuple[str, str, float]:
    """With its unit, which is empty where it is not known, and a factor to that."""
    if path in FIELDS:
        return *FIELDS[path], 1
    return path, *next((own for pattern, own in _UNITS.items() if re.fullmatch(pattern, path)), ("", 1))
