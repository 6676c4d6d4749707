"""Deciding, branch by branch, whether a user's evaluator computes the polynomial."""

import math
import traceback
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from exactpolya.fields.budget import Budget, OverBudget
from exactpolya.verify import cross_checks, sampling
from exactpolya.verify.branches import Fork, Region, Run
from exactpolya.verify.collection import where_raised
from exactpolya.verify.decision import Clock, Outcome, in_name_order
from exactpolya.verify.evaluators import Evaluator
from exactpolya.verify.verdict import Counterexample
from exactpolya.verify.zero_test import ZeroTest


@dataclass
class Branch:
    """A finished run: its graph, and the node that it returned."""

    run: Run
    output: int


class Examination:
    """One evaluator at one degree."""

    def __init__(self, evaluator: Evaluator, n: int, clock: Clock) -> None:
        self.evaluator, self.n, self.clock = evaluator, n, clock
        self.names = [*evaluator.knot_names(n), *(f"c[{k}]" for k in range(n + 1)), "t"]
        self.branches: list[Branch] = []

    def outcome(self) -> Outcome:
        regions, outcomes = [Region()], [Outcome("proved")]
        try:
            while regions and outcomes[-1].status != "refuted":
                region = regions.pop()
                if self._has_reference(region):
                    run, result = self._run(region)
                    if run.fork is not None and not run.refusal:
                        regions += run.fork
                    else:
                        outcomes.append(self._judge(run, result))
            if all(outcome.status == "proved" for outcome in outcomes):
                if all(branch.run.region.solved for branch in self.branches):
                    return Outcome("undecided", detail=f"at degree {self.n} the code turns nearly every input away")
                outcomes.append(cross_checks.at_special_points(self.evaluator, self.n, self.names, self.clock.budget()))
        except OverBudget as reason:
            outcomes.append(Outcome("undecided", detail=str(reason)))
        return Outcome.of_all(outcomes)

    def _new_run(self, region: Region) -> Run:
        return Run(region, self.names, self.clock.budget(), self.evaluator.filename)

    def _has_reference(self, region: Region) -> bool:
        """False where the branch makes the basis itself undefined, as two equal nodes do."""
        if not region.solved:
            return True
        run = self._new_run(region)
        self.evaluator.reference(self.n, run.arguments)
        return _defined_somewhere(run, run.budget)

    def _run(self, region: Region) -> tuple[Run, int | BaseException]:
        run, evaluator = self._new_run(region), self.evaluator
        try:
            with evaluator.watched(run.budget):
                return run, run.number(evaluator(*evaluator.arranged(self.n, run.arguments))).index
        except OverBudget:
            raise
        except (Fork, Exception, SystemExit) as error:
            if isinstance(error, TypeError | AttributeError) and not (evaluator.arrays or run.refusal):
                evaluator.arrays = True
                again = self._run(region)
                if again[0].refusal or isinstance(again[1], int | Fork):
                    return again
                evaluator.arrays = False
            return run, error

    def _judge(self, run: Run, result: int | BaseException) -> Outcome:
        if run.refusal:
            return Outcome("undecided", detail=run.refusal)
        if isinstance(result, ZeroDivisionError):
            return self._refutation(run)
        if not isinstance(result, int) and self._is_guard(run, result):
            place = where_raised(result, self.evaluator.filename).removesuffix(": ")
            return Outcome("proved", [f"inputs that the code accepts: at {place} it raises {type(result).__name__}"])
        if not isinstance(result, int):
            raised = f"at degree {self.n} the code raised {type(result).__name__}: {result}"
            return Outcome("undecided", detail=where_raised(result, self.evaluator.filename) + raised)
        again, same_result = self._run(run.region)
        if again.refusal or (again.nodes, same_result) != (run.nodes, result):
            return Outcome("undecided", detail="the code keeps state: a second call does not do what the first did")
        with suppress(ZeroDivisionError):
            reference = run.number(self.evaluator.reference(self.n, run.arguments)).index
            if not sampling.Probe(run).differ(result, reference):
                test = ZeroTest(run, run.budget.fresh())
                assumptions = test.denominators()
                if test.difference(result, reference).is_zero:
                    self.branches.append(Branch(run, result))
                    doubt = cross_checks.on_a_branch(self.evaluator, self.n, run, result, self._points(run, 3))
                    return Outcome("proved", assumptions) if doubt is None else doubt
        return self._refutation(run)

    def _is_guard(self, run: Run, error: BaseException) -> bool:
        """Whether the code turns some inputs away, with an `assert` or a `raise` of its own."""
        frame = traceback.extract_tb(error.__traceback__)[-1]
        on_purpose = frame.filename == self.evaluator.filename and (frame.line or "").startswith(("assert", "raise"))
        return on_purpose and bool(run.region.signs or run.region.solved)

    def _points(self, run: Run, count: int = 60) -> Iterator[sampling.Point]:
        return map(run.region.point_near, sampling.small_points(self.names, count=count))

    def _refutation(self, run: Run) -> Outcome:
        for point in self._points(run):
            try:
                rhs = Fraction(self.evaluator.reference(self.n, point))
            except ZeroDivisionError:
                continue
            lhs: Fraction | float = math.nan
            try:
                lhs = self.evaluator.on_fractions(self.n, point, run.budget)
            except ZeroDivisionError:
                if _defined_somewhere(run, run.budget):  # only bad luck
                    continue
            except OverBudget:
                raise
            except Exception:  # the point left the branch, for one that fails in its own way
                continue
            if lhs != rhs:
                return Outcome(
                    "refuted", (), Counterexample(self.n, in_name_order(point), lhs, rhs), _hint(lhs, rhs, run)
                )
        return Outcome("undecided", detail="one branch could not be proved, and no input was found that fails on it")


def _defined_somewhere(run: Run, budget: Budget) -> bool:
    try:
        ZeroTest(run, budget.fresh()).denominators()
    except ZeroDivisionError:
        return False
    return True


def _hint(lhs: Any, rhs: Fraction, run: Run) -> str:
    if lhs != lhs:
        return "the code divides by zero on this branch"
    if abs(lhs - rhs) < abs(rhs) / 10**12:
        tolerance = "a tolerance, or " * bool(run.comparisons)
        return f"the difference is tiny: the code may hold {tolerance}a rounded constant such as 1/3 or 0.1"
    return ""
