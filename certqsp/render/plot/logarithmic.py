"""A panel on a logarithmic scale, by Matplotlib: curves, or contours with their colour bar."""

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from matplotlib.ticker import FuncFormatter, NullFormatter

from certqsp.render.plot.colours import ALLOWED, BOUND, CURVE, TARGET, WITNESS
from certqsp.render.plot.scene import Panel, Surface, power_of_ten

STEPS_PER_DECADE = 2  # of the contours
DARKEST = 0.55  # of the colour map, so that the lines above it stand out
_DECADES = FuncFormatter(lambda value, _: power_of_ten(round(np.log10(value))))


def draw_logarithmic(figure: Figure, axes: Axes, panel: Panel) -> None:
    if panel.surface is None:
        _curves(axes, panel)
    else:
        _contours(figure, axes, panel, panel.surface)
    axes.set(xlim=panel.x_limits, ylim=panel.y_limits, xlabel=panel.x.label, ylabel=panel.y.label)
    if panel.witness:
        x, y, label = panel.witness
        axes.plot(x, y, "o", color=WITNESS, mfc="none", ms=8, mew=1.6, clip_on=False, zorder=5, label=label)


def _curves(axes: Axes, panel: Panel) -> None:
    axes.set_yscale("log")
    axes.yaxis.set_major_formatter(_DECADES)
    axes.yaxis.set_minor_formatter(NullFormatter())
    axes.grid(color="black", alpha=0.08, linewidth=0.6)
    for (x, y), colour, name in zip(panel.curves, (CURVE, TARGET), (panel.curve_label, panel.target_label)):
        axes.plot(x, y, color=colour, lw=1.5, label=name)
    for k, ((left, right), (low, high)) in enumerate(panel.regions):
        label = None if k else panel.region_label
        axes.add_patch(
            Rectangle((left, low), right - left, high - low, fc=ALLOWED, ec=BOUND, lw=0.9, zorder=0, label=label)
        )


def _contours(figure: Figure, axes: Axes, panel: Panel, surface: Surface) -> None:
    x, y, z, (bottom, top), level = surface
    first, last = round(np.log10(bottom)), round(np.log10(top))
    last = max(last, first + 1)
    steps = np.linspace(first, last, STEPS_PER_DECADE * (last - first) + 1)
    heights = np.log10(z)
    colours = colormaps["Blues"](np.linspace(0, DARKEST, len(steps)))
    filled = axes.contourf(x, y, heights, steps, colors=colours, extend="min")
    if heights.min() < heights.max():
        inside = [step for step in steps[::STEPS_PER_DECADE] if heights.min() < step < heights.max()]
        axes.contour(x, y, heights, inside, colors=CURVE, linewidths=0.4, linestyles="solid")
    bar = figure.colorbar(filled, ax=axes, ticks=steps[::STEPS_PER_DECADE], label=panel.curve_label)
    bar.formatter = FuncFormatter(lambda exponent, _: power_of_ten(round(exponent)))
    if z.min() < level < z.max():
        axes.contour(x, y, heights, [np.log10(level)], colors=TARGET, linewidths=1.4, linestyles="solid")
        axes.plot([], [], color=TARGET, lw=1.4, label="contour of the bound")
    (((left, right), (low, high)),) = panel.regions
    axes.add_patch(
        Rectangle((left, low), right - left, high - low, fill=False, ec=BOUND, lw=2, zorder=4, label=panel.region_label)
    )
