"""Sizes a run from the race."""

from sepder._automaton.engine import RouteJob, best_fitting, room_for
from sepder._automaton.routes import FORWARD
from sepder._automaton.running import uses_avx2
from sepder._classes.question import Question
from sepder._runs import lengths
from sepder._runs.reports import Estimate
from sepder._runtime.settings import Settings


def estimate(question: Question, settings: Settings) -> Estimate:
    best, rooms = best_fitting(question, settings)
    best.survey.refine(is_thorough=True)
    route = best.route
    is_wide = question.n > route.direction.most_lane_n
    budget = room_for(best, rooms)
    return lengths.estimate(
        question, settings.threads, RouteJob.of(best, settings.checkpoint is not None), budget
    )._replace(
        can_spread=route.method == FORWARD,
        simd="avx2" if uses_avx2() and not is_wide else "portable",
        side=route.side.name(question),
        direction=route.direction.words,
    )
