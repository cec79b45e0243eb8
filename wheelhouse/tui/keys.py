"""Every key that works on every page, in one table."""

from typing import NamedTuple

from wheelhouse.i18n import N_


class Key(NamedTuple):
    key: str
    label: str
    crew: bool = False
    replay: bool = False


PAGES = (
    Key("1", N_("Lift")),
    Key("2", N_("Stability")),
    Key("3", N_("Trends")),
    Key("4", N_("Alerts")),
    Key("5", N_("Sensors")),
    Key("6", N_("Condition")),
    Key("7", N_("Plan")),
    Key("c", N_("Chart")),
)
LIMITS_PAGE, WHY_PAGE = Key("8", N_("Limits")), Key("9", N_("Why?"))  # reached from the Lift page
DARKER = "darker"  # what the button of N sends, since the key itself says no to a question or a change
OF_A_CRANE = "789c"
ACTIONS = (
    Key("x", N_("Other crane")),
    Key("g", N_("General alarm"), crew=True),
    Key("t", N_("Horn test"), crew=True),
    Key("b", N_("Bunkering"), crew=True),
    Key("k", N_("Park the crane"), crew=True),
    Key("m", N_("Mark a trial"), crew=True),
    Key("r", N_("Reset counters"), crew=True),
    Key("p", N_("Pause"), replay=True),
    Key("e", N_("Next alarm"), replay=True),
    Key("[", N_("Back 1 min"), replay=True),
    Key("]", N_("On 1 min"), replay=True),
    Key("{", N_("Back 1 h"), replay=True),
    Key("}", N_("On 1 h"), replay=True),
    Key("f", N_("Speed"), replay=True),
    Key("n", N_("Darker")),
    Key("w", N_("Lighter")),
    Key("d", N_("Dim")),
    Key("l", N_("Language")),
    Key("i", N_("Help")),
    Key("q", N_("Quit")),
)
# A keyboard left in the Russian layout still works.
FROM_RUSSIAN = dict(zip("йцукенгшщзхъфывапролдячсмить", "qwertyuiop[]asdfghjklzxcvbnm", strict=True))
# In answer to a question, the first letters of yes in the other languages. The Russian no lies on the key of Y, so
# it could mean either, and is refused.
YES, YES_OR_NO = ("j", "д"), "н"
