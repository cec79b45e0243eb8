"""A leader at its rake, with the hammer on it and a pile hanging from its head."""

from itertools import product

import numpy as np

from wheelhouse.i18n import _
from wheelhouse.stability.kinds.outfit import Outfit
from wheelhouse.stability.weights import Item
from wheelhouse.vessel.condition import Condition, Piling
from wheelhouse.vessel.dredging import Leader
from wheelhouse.vessel.model import Vessel, Windage


def outfit(vessel: Vessel, condition: Condition) -> Outfit:
    if not (leader := vessel.leader):
        return Outfit()
    piling = condition.piling
    along = leader.along(piling.rake, piling.side_rake)
    foot, hammer_at = np.array(leader.foot), leader.length if piling.hammer_at is None else piling.hammer_at
    head = foot + leader.length * along
    items = [
        Item("gear", _("leader"), leader.mass, foot + leader.share * leader.length * along),
        Item("gear", _("hammer"), leader.hammer, foot + hammer_at * along),
        Item("load", _("pile"), piling.pile, head),
        Item("load", _("pull on the pile"), piling.pull, head),
    ]
    area, height = leader.wind_area, float(foot[2] + head[2]) / 2
    mast = Windage(name=_("the leader"), area=area, front_area=area, height=height, shape=leader.shape)
    return Outfit(weights=tuple(item for item in items if item.mass), windage=(mast,))


def extreme_rakes(leader: Leader) -> list[tuple[float, float]]:
    """Fore and aft, and sideways: upright and at each end."""
    return list(product(dict.fromkeys((0, *leader.rake)), dict.fromkeys((0, leader.side_rake, -leader.side_rake))))


def extreme_pilings(leader: Leader) -> dict[str, Piling]:
    """By name: the heaviest pile and the hammer at the head, at each end of the rakes; and the greatest pull."""
    found = {}
    for rake, side in extreme_rakes(leader):
        ways = [f"{abs(rake):g}° {_('forward') if rake > 0 else _('aft')}"] * bool(rake)
        ways += [f"{abs(side):g}° {_('to starboard') if side > 0 else _('to port')}"] * bool(side)
        name = _("leader {rake}, with the heaviest pile").format(rake=", ".join(ways) or _("upright"))
        found[name] = Piling(rake=rake, side_rake=side, pile=leader.pile)
    return found | ({_("drawing a pile"): Piling(pile=leader.pile, pull=leader.pull)} if leader.pull else {})
