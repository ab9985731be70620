"""Where the sales really begin and end. A few misdated lines must not stretch the calendar."""

from collections import Counter
from collections.abc import Sequence
from datetime import date, timedelta
from itertools import pairwise
from statistics import median

from shelfcast.core import Calendar
from shelfcast.settings import Settings

#: Each day that has sales, in order, with its number of lines.
Days = Sequence[tuple[date, int]]

STRAY_GAP_DAYS = 45
STRAY_GAP_IN_USUAL_GAPS = 10
EARLY_GAP_DAYS = 300
STRAY_SHARE = 0.01
#: Lines are few beside a number that is twenty times theirs.
FEW_SHARE = 0.05
#: With no silence before them only this many are strays, as a holiday's trade can be as thin.
HANDFUL = 5
#: The days of trade that make a silence. Christmas can take two.
SILENT_DAYS = 3
#: What is usual is taken from a quarter, and unknown with fewer days of sales than this.
USUAL_WEEKS, FEWEST_DAYS = 13, 4
#: A weekday with less of the week's lines is one on which the chain is shut.
SHUT_SHARE = 0.02


def real_span(days: Days, settings: Settings, today: date) -> tuple[date, date]:
    first, last = main_span(days, settings.as_of)
    if settings.as_of:
        return first, last
    days = _until_today([each for each in days if first <= each[0] <= last], today)
    # Only a run of the newest days can be strays, and they hold at most a usual day's lines.
    usual_day, end = median(lines for _, lines in days[-7 * USUAL_WEEKS :]), len(days)
    for cut in range(len(days) - 1, FEWEST_DAYS - 1, -1):
        if sum(lines for _, lines in days[cut:]) > usual_day:
            break
        if _are_strays(days[:cut], days[cut:], usual_day, settings):
            end = cut
    return first, days[end - 1][0]


def main_span(days: Sequence[tuple[date, int]], as_of: date | None) -> tuple[date, date]:
    """The first and last real day of sales: a few lines beyond a long silence are mistakes."""
    gaps = [(later - earlier).days for (earlier, _), (later, _) in pairwise(days)]
    if len(gaps) < 2:
        return days[0][0], days[-1][0]
    silence = max(STRAY_GAP_DAYS, STRAY_GAP_IN_USUAL_GAPS * median(gaps))
    islands = [[days[0]]]
    for gap, day in zip(gaps, days[1:], strict=True):
        if gap > silence:
            islands.append([])
        islands[-1].append(day)
    few = max(STRAY_SHARE * sum(lines for _, lines in days), 1)
    real = [
        island for island in islands if sum(lines for _, lines in island) > few and len(island) > 1
    ] or islands
    # A few early lines, such as a trial opening, do little harm unless they are most of a year adrift.
    first = real[0][0][0]
    for earlier, _ in reversed(days):
        if 0 < (first - earlier).days <= EARLY_GAP_DAYS:
            first = earlier
    vouched = [day for day, _ in days if as_of and day <= as_of]
    return first, max([real[-1][-1][0], *vouched])


def _until_today(days: Days, today: date) -> Days:
    """It may be tomorrow where the tills are. Data that lies much further ahead was meant to."""
    past = [each for each in days if each[0] <= today + timedelta(1)]
    ahead = sum(lines for _, lines in days[len(past) :])
    return past if past and ahead <= max(FEW_SHARE * sum(lines for _, lines in past), 1) else days


def _are_strays(rest: Days, tail: Days, usual_day: float, settings: Settings) -> bool:
    """Whether the tail is far too thin for the time that it spans, and would move the forecast on."""
    end, last = rest[-1][0], tail[-1][0]
    usual: Counter[int] = Counter()
    for day, lines in rest:
        if (end - day).days < 7 * USUAL_WEEKS:
            usual[day.weekday()] += lines
    weeks = min((end - rest[0][0]).days // 7 + 1, USUAL_WEEKS)
    spanned = (end + timedelta(ahead + 1) for ahead in range((last - end).days))
    expected = {day: usual[day.weekday()] / weeks for day in spanned}
    silent = sum(expected[day] for day in expected.keys() - dict(tail).keys())

    def next_period(day: date) -> date:
        following = (day + timedelta(ahead + 1) for ahead in range(7))
        trading = (
            each for each in following if usual[each.weekday()] >= SHUT_SHARE * usual.total()
        )
        return Calendar.from_settings(settings).period_of(next(trading))

    # A thin day that ends a week of full ones is a quiet day.
    opens_a_period = next_period(end) > end
    most = usual_day if silent >= SILENT_DAYS * usual_day else HANDFUL * opens_a_period
    is_thin = sum(lines for _, lines in tail) <= min(most, FEW_SHARE * sum(expected.values()))
    return is_thin and next_period(last) != next_period(end)
