"""The crew's commands as clients send them and the record keeps them."""

from wheelhouse.errors import InputError
from wheelhouse.files.models import build, nearest
from wheelhouse.messages.inputs import Json
from wheelhouse.messages.requests import FOR_THE_CORE
from wheelhouse.open_files import make_condition
from wheelhouse.vessel.model import Vessel


def checked_condition(data: object, vessel: Vessel) -> Json:
    return make_condition(data, vessel).model_dump(mode="json", exclude_defaults=True)


def checked_command(data: Json, vessel: Vessel) -> Json:
    fields = dict(data)
    name, who = str(fields.pop("command", "")), str(fields.pop("who", ""))
    if name not in FOR_THE_CORE:
        raise InputError(f"there is no command {name[:40]!r}; {nearest(name[:40], FOR_THE_CORE)}")
    checked = {key: value for key, value in build(FOR_THE_CORE[name], fields) if value is not None}
    if name == "set_condition":
        checked["condition"] = checked_condition(checked.get("condition"), vessel)
    return {"command": name, **checked, "who": who}
