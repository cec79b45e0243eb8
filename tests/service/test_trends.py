from wheelhouse.service.trends import DAY, Trends
from wheelhouse.snapshot import Snapshot, Value


def filled(values):
    trends = Trends()
    for now, value in values:
        trends.add(now, Snapshot("", "", "live", {"heel": Value(value)}))
    return trends


def test_a_peak_survives_any_zoom():
    trends = filled((step / 10, 9 if step == 123 else 1) for step in range(600))
    for span in (60, 3600, DAY):
        assert max(column[1] for column in trends.read(span, 60)["heel"] if column) == 9


def test_outages_are_gaps_and_yesterday_is_forgotten():
    trends = filled([(0, 5), (3, 7), (DAY, 1), (DAY + 1, None), (DAY + 9, 2)])
    assert trends.read(10, 10)["heel"] == [[1, 1], *[None] * 8, [2, 2]]
