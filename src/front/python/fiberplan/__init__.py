"""Plans the cheapest fiber expansion of an optical network. docs/python.md is the manual."""

from fiberplan import _native
from fiberplan._answers import Explanation, Outage
from fiberplan._comparison import Comparison, compare
from fiberplan._contest import Bound, Cost, Instance, Solution, parameters
from fiberplan._errors import Choice, Fault, InputError, InvalidPlanError, PlanningWarning, Question
from fiberplan._progress import Progress
from fiberplan._result import Miss, Result
from fiberplan._study import Study

__version__: str = _native.VERSION

__all__ = [
    "Bound",
    "Choice",
    "Comparison",
    "Cost",
    "Explanation",
    "Fault",
    "InputError",
    "Instance",
    "InvalidPlanError",
    "Miss",
    "Outage",
    "PlanningWarning",
    "Progress",
    "Question",
    "Result",
    "Solution",
    "Study",
    "compare",
    "parameters",
]
