"""Panels as an image, by Matplotlib. No text is read as mathematics, and pyplot is not used."""

import io
import textwrap
import warnings
from collections.abc import Collection

import numpy as np
from matplotlib import style
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import ConnectionPatch, Rectangle
from numpy.typing import ArrayLike

from certqsp.render.plot.colours import ALLOWED, BOUND, CURVE, TARGET, WITNESS
from certqsp.render.plot.logarithmic import draw_logarithmic
from certqsp.render.plot.sampling import Floats
from certqsp.render.plot.scene import Panel

DPI = 130
TITLE_WIDTH = 66  # characters
CAPTION_WIDTH = 104  # characters
INSET_TITLE_WIDTH = 32
MAX_TITLE_LINES = 12  # enough for every sentence but one with a long list of hypotheses
LEGEND_ROW = 3  # the most entries that fit side by side
LINE_HEIGHT = 0.16  # inches
DENSE_TRAVEL = 40  # heights of the view that a curve climbs and falls, above which it is drawn thin
SETTINGS = {
    "font.size": 9.5,
    "axes.titlesize": 10.5,
    "axes.formatter.useoffset": False,
    "text.parse_math": False,
    "svg.hashsalt": "certqsp",
    "pdf.fonttype": 42,
}
UNDATED: dict[str, dict[str, None]] = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}


def images(panels: list[Panel], heading: str, caption: list[str], formats: Collection[str]) -> dict[str, bytes]:
    found = {}
    with style.context(["default", SETTINGS]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        figure = _figure(panels, heading, caption)
        for name in formats:
            stream = io.BytesIO()
            figure.savefig(stream, format=name, dpi=DPI, metadata=UNDATED[name])
            found[name] = stream.getvalue()
    return found


def _figure(panels: list[Panel], heading: str, caption: list[str]) -> Figure:
    has_inset = any(panel.inset for panel in panels)
    widths = [5, 3] if has_inset else [1]
    heights = [4.9 if panel.surface else 2.5 if k else 3.6 for k, panel in enumerate(panels)]
    notes = [line for entry in caption for line in textwrap.wrap(entry, CAPTION_WIDTH, subsequent_indent="    ")]
    extra_lines = len(notes) + sum(_title(panel).count("\n") for panel in panels)
    figure = Figure(figsize=(9.2 if has_inset else 6.6, sum(heights) + extra_lines * LINE_HEIGHT), layout="constrained")
    grid = figure.add_gridspec(len(panels), len(widths), height_ratios=heights, width_ratios=widths)
    figure.supxlabel("\n".join(notes), x=0.02, horizontalalignment="left", fontsize=7.5, color="#444444")
    if heading:
        figure.suptitle(heading)
    for row, panel in enumerate(panels):
        axes = figure.add_subplot(grid[row, 0])
        if panel.is_logarithmic:
            draw_logarithmic(figure, axes, panel)
            axes.set_title(_title(panel))
        else:
            _draw(axes, panel)
        labels = axes.get_legend_handles_labels()[1]
        columns = len(labels) if len(labels) <= LEGEND_ROW else 2
        axes.legend(loc="upper center", bbox_to_anchor=(0.5, 0), borderaxespad=3.3, ncols=columns, frameon=False)
        if panel.inset:
            inset = figure.add_subplot(grid[row, 1])
            _draw_inset(inset, panel.inset)
            _connect(figure, axes, inset, panel)
    return figure


def _draw_inset(axes: Axes, inset: Panel) -> None:
    _draw(axes, inset)
    axes.set_title(textwrap.fill(inset.title, INSET_TITLE_WIDTH, break_on_hyphens=False))
    axes.yaxis.set_label_position("right")
    axes.yaxis.tick_right()
    axes.spines[:].set_color(WITNESS)
    axes.locator_params(nbins=5)


def _connect(figure: Figure, axes: Axes, inset: Axes, panel: Panel) -> None:
    """Lines from the witness, if it is in view, to the left corners of its inset."""
    at, marker = _witness(panel)
    if marker != "o":
        return
    for corner in ((0, 0), (0, 1)):
        line = ConnectionPatch(at, corner, axes.transData, inset.transAxes)
        line.set(color=WITNESS, linewidth=0.6, alpha=0.45, in_layout=False)
        figure.add_artist(line)


def _title(panel: Panel) -> str:
    return textwrap.fill(panel.title, TITLE_WIDTH, max_lines=MAX_TITLE_LINES, break_on_hyphens=False)


def _near(values: ArrayLike, limits: tuple[float, float]) -> Floats:
    """Far values are brought closer, where they are still out of view."""
    room = 100 * (limits[1] - limits[0])
    return np.clip(np.asarray(values, float), limits[0] - room, limits[1] + room)


def _witness(panel: Panel) -> tuple[tuple[float, float], str]:
    """Its place and its marker: a ring, or an arrow at the edge beyond which it lies."""
    assert panel.witness is not None
    x, y, _ = panel.witness
    at = float(np.clip(x, *panel.x_limits)), float(np.clip(y, *panel.y_limits))
    if x != at[0]:
        return at, ">" if x > at[0] else "<"
    if y != at[1]:
        return at, "^" if y > at[1] else "v"
    return at, "o"


def _draw(axes: Axes, panel: Panel) -> None:
    axes.set(xlim=panel.x_limits, ylim=panel.y_limits, xlabel=panel.x.label, ylabel=panel.y.label, title=_title(panel))
    axes.grid(color="black", alpha=0.08, linewidth=0.6)
    travel = sum(np.nansum(np.abs(np.diff(np.clip(y, *panel.y_limits)))) for _, y in panel.curves)
    is_dense = travel > DENSE_TRAVEL * (panel.y_limits[1] - panel.y_limits[0])
    for k, (x, y) in enumerate(panel.curves):
        label = None if k else panel.curve_label
        marker = "." if len(x) == 1 else ""
        axes.plot(x, _near(y, panel.y_limits), color=CURVE, lw=0.6 if is_dense else 1.5, marker=marker, label=label)
    for k, ((x, y), (_, spread)) in enumerate(zip(panel.curves, panel.spreads)):
        below, above = _near(y - spread, panel.y_limits), _near(y + spread, panel.y_limits)
        label = None if k else "within the radii"
        axes.fill_between(x, below, above, color=CURVE, alpha=0.2, linewidth=0, label=label)
    for k, (x, y) in enumerate(panel.targets):
        label = None if k else panel.target_label
        axes.plot(x, _near(y, panel.y_limits), color=TARGET, lw=3, alpha=0.7, zorder=1.9, label=label)
    for k, region in enumerate(panel.regions):
        left, right = _near(region.x, panel.x_limits)
        low, high = _near(region.y, panel.y_limits)
        label = None if k else panel.region_label
        axes.add_patch(Rectangle((left, low), right - left, high - low, fc=ALLOWED, lw=0, zorder=0, label=label))
        axes.hlines([low, high], left, right, color=BOUND, linewidth=0.9, zorder=1.5)
        if left == right:
            axes.vlines(left, low, high, color=BOUND, linewidth=2, alpha=0.5, zorder=1.5)
    for point in panel.pinned:
        axes.plot(*point, "o", color=BOUND, ms=4, zorder=4)
    if panel.witness:
        at, marker = _witness(panel)
        label = panel.witness.label + (", out of view" if marker != "o" else "")
        fill = "none" if marker == "o" else WITNESS
        axes.plot(*at, marker, color=WITNESS, mfc=fill, ms=8, mew=1.6, clip_on=False, zorder=5, label=label)
