"""Sizes a run from the race."""

from sepder._automaton._kernel import LEFT_TO_RIGHT
from sepder._automaton.engine import RouteJob, best_fitting, room_for
from sepder._automaton.routes import FORWARD
from sepder._automaton.running import uses_avx2
from sepder._classes.patterns import spelled
from sepder._classes.question import Question
from sepder._runs import lengths
from sepder._runs.reports import Estimate
from sepder._runtime.settings import Settings

_MOST_LANE_RANKS = 64  # as in kernel/paths/dispatch.c


def estimate(question: Question, settings: Settings) -> Estimate:
    best, rooms = best_fitting(question, settings)
    best.survey.refine(is_thorough=True)
    route = best.route
    is_wide = route.direction == LEFT_TO_RIGHT and question.n > _MOST_LANE_RANKS
    budget = room_for(best, rooms)
    return lengths.estimate(question, settings.threads, RouteJob.of(best), budget)._replace(
        can_spread=route.method == FORWARD,
        simd="avx2" if uses_avx2() and not is_wide else "portable",
        side=f"Av({spelled(route.side)})",
        direction=route.direction_name,
    )
