"""Plans the cheapest fiber expansion of an optical network. docs/python.md is the manual."""

from fiberplan import _native
from fiberplan._comparison import Comparison, compare
from fiberplan._contest import Bound, Cost, Instance, Solution, parameters
from fiberplan._errors import Fault, InputError, InvalidPlanError, PlanningWarning
from fiberplan._progress import Progress
from fiberplan._result import Miss, Result
from fiberplan._study import Study

__version__: str = _native.VERSION

__all__ = [
    "Bound",
    "Comparison",
    "Cost",
    "Fault",
    "InputError",
    "Instance",
    "InvalidPlanError",
    "Miss",
    "PlanningWarning",
    "Progress",
    "Result",
    "Solution",
    "Study",
    "compare",
    "parameters",
]
