"""Cost against time as an SVG picture, with both axes logarithmic."""

from __future__ import annotations

import math
from dataclasses import dataclass
from html import escape

from .anytime import Course, courses
from .results import Result

LEFT, RIGHT, TOP, BOTTOM = 70, 630, 40, 360
LEGEND_ROW, LETTER_WIDTH = 20, 7
# Okabe and Ito's colors, which the color-blind can tell apart, without their yellow.
COLORS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"]
DASHES = ["none", "7 3", "2 3"]
# Anything closer to the best is drawn at this percentage.
LEAST_PERCENT = 0.1
EARLIEST_SECONDS = 0.1


@dataclass(frozen=True)
class Scale:
    least: float
    most: float
    start: int
    end: int

    def place(self, value: float) -> float:
        share = math.log(max(value, self.least) / self.least) / math.log(self.most / self.least)
        return round(self.start + share * (self.end - self.start), 1)

    def ticks(self) -> list[float]:
        values = (digit * 10.0**power for power in range(-1, 7) for digit in (1, 3))
        return [value for value in values if self.least <= value <= self.most]


def cost_against_time(results: list[Result]) -> str:
    runs = [percent_above_best(course) for course in courses(results)]
    x = Scale(EARLIEST_SECONDS, max(1, *(result.seconds for result in results)), LEFT, RIGHT)
    highest = max(percent for run in runs for _, percent in run)
    y = Scale(LEAST_PERCENT, max(1, 1.2 * highest), BOTTOM, TOP)

    parts = axes(x, y)
    for number, (result, run) in enumerate(zip(results, runs)):
        dash, color = divmod(number, len(COLORS))
        pen = f'stroke="{COLORS[color]}" stroke-dasharray="{DASHES[dash % len(DASHES)]}"'
        row = TOP + LEGEND_ROW * number
        outline = f"{staircase(run, x, y)}M{RIGHT + 16} {row}h24"
        parts.append(f'<path d="{outline}" fill="none" stroke-width="2" {pen}/>')
        parts.append(text(RIGHT + 46, row + 4, result.label, "start"))

    width = RIGHT + 60 + LETTER_WIDTH * max(len(result.label) for result in results)
    height = max(BOTTOM + 50, TOP + LEGEND_ROW * len(results))
    head = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}"'
        f' viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="12">'
        '<title>Cost against time</title><rect width="100%" height="100%" fill="#fff"/>'
    )
    return "\n".join([head, *parts, "</svg>\n"])


def percent_above_best(course: Course) -> list[tuple[float, float]]:
    history = [*course.result.history, (course.result.seconds, course.result.cost)]
    return [(seconds, 100 * (course.over_best(cost) - 1)) for seconds, cost in history]


def staircase(run: list[tuple[float, float]], x: Scale, y: Scale) -> str:
    """A plan holds until the next one comes. Of those on one pixel, only the last is drawn."""
    corners = {round(x.place(seconds)): y.place(percent) for seconds, percent in run}
    (left, top), *others = corners.items()
    return f"M{left} {top}" + "".join(f"H{across}V{down}" for across, down in others)


def axes(x: Scale, y: Scale) -> list[str]:
    grid = [f"M{x.place(seconds)} {TOP}V{BOTTOM}" for seconds in x.ticks()]
    grid += [f"M{LEFT} {y.place(percent)}H{RIGHT}" for percent in y.ticks()]
    parts = [f'<path d="{"".join(grid)}" stroke="#ddd"/>']
    parts += [text(x.place(at), BOTTOM + 18, f"{at:g}", "middle") for at in x.ticks()]
    for percent in y.ticks():
        label = f"{'≤ ' if percent == LEAST_PERCENT else ''}{percent:g}%"
        parts.append(text(LEFT - 8, y.place(percent) + 4, label, "end"))
    parts.append(text((LEFT + RIGHT) / 2, BOTTOM + 38, "seconds", "middle"))
    parts.append(text(LEFT, TOP - 16, "cost above the best plan of each case", "start"))
    return parts


def text(across: float, down: float, words: str, anchor: str) -> str:
    return f'<text x="{across:g}" y="{down:g}" text-anchor="{anchor}">{escape(words)}</text>'
