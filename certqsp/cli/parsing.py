"""Options that several commands share, and a command class that takes "-x^2+x" for an argument."""

import re
from collections.abc import Callable
from typing import Any

import click

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]

_INTERVAL = re.compile(r"[^:,\s]+:[^:\\,\s]+")
_ONE_ERROR = "it names one error; for both at once, give --amplitude and --detuning, each with its range"
_TITLES: dict[click.Option, str] = {}


class Command(click.Command):
    """An argument may begin with a minus sign, and one `--on` may be followed by several intervals."""

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """A title stands over its first option and all that follow, up to the next title."""
        sections: dict[str, list[tuple[str, str]]] = {}
        title = "Options"
        for option in self.get_params(ctx):
            if (row := option.get_help_record(ctx)) is not None and isinstance(option, click.Option):
                title = _TITLES.get(option, title)
                sections.setdefault(title, []).append(row)
        for title, rows in sections.items():
            with formatter.section(title):
                formatter.write_dl(rows)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        options = [p for p in self.get_params(ctx) if isinstance(p, click.Option)]
        takes_value = {name: not option.is_flag for option in options for name in option.opts}
        single = {name: option for option in options if not option.multiple for name in option.opts}
        given: dict[click.Option, str] = {}
        positional: list[str] = []
        named: list[str] = []
        last = ""  # the latest option, until an argument follows it
        rest = iter(args)
        for word in rest:
            if word == "--":
                positional += rest
            elif word in takes_value or re.match(r"--[A-Za-z]", word):
                last, _, value = word.partition("=")
                named.append(word)
                if takes_value.get(word):
                    if (following := next(rest, None)) is None:
                        raise click.UsageError(f"the option {word} needs a value")
                    named.append(value := following)
                if last in single:
                    _require_one_value(given, single[last], value)
            elif last == "--on" and _INTERVAL.fullmatch(word):
                named += ["--on", word]
            elif word.startswith("-o") and "-o" in takes_value:
                named.append(word)
                _require_one_value(given, single["-o"], word.removeprefix("-o"))
            else:
                last = ""
                positional.append(word)
        return super().parse_args(ctx, [*named, "--", *positional])


def _require_one_value(given: dict[click.Option, str], option: click.Option, value: str) -> None:
    """Click would keep the last value, and so answer another question than the one that was asked."""
    first = given.setdefault(option, value)
    if first != value:
        name = option.opts[-1]
        reason = _ONE_ERROR if name == "--vary" else "it takes one value"
        raise click.UsageError(f"{name} is given twice, as {first!r} and as {value!r}, but {reason}")


def together(*decorators: Decorator) -> Decorator:
    def apply(function: Callable[..., Any]) -> Callable[..., Any]:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return apply


def section(title: str, *decorators: Decorator) -> Decorator:
    """The help shows these options under a title of their own."""

    def apply(function: Any) -> Callable[..., Any]:
        function = together(*decorators)(function)
        _TITLES[function.__click_params__[-1]] = title
        return function

    return apply


def choice(*names: str, options: str, **settings: Any) -> Decorator:
    """The verb checks the value, so that the library and the command give one message."""
    return click.option(*names, metavar=options, **settings)


select_option = click.option(
    "--select",
    metavar="PATH",
    help="Which list of the file: a key, column or variable, or a slice. As in s/coef, [:11].",
)
basis_options = together(
    choice(
        "--basis",
        options="B",
        help="Basis of a coefficient list: monomial (default), chebyshev, shifted-chebyshev or bernstein.",
    ),
    click.option("--descending", is_flag=True, help="The list starts with the highest degree."),
)
coefficient_options = together(
    basis_options,
    choice("--parity", options="even|odd", help="The list holds only the even, or only the odd, coefficients."),
)
CONVENTIONS = "wx, reflection, sarkar-yoder, pulse, gqsp, or a tool: pyqsp, qsppack, pennylane-qsp, pennylane-qsvt"
convention_options = together(
    choice("--convention", options="C", help=f"The input is a list of phases: {CONVENTIONS}."),
    choice(
        "--entry",
        options="E",
        help="What p is: transition (|U10|^2), real or imag (of U00), or survival (|U00|^2)."
        " Default: the tool's, or transition.",
    ),
    choice(
        "--unit",
        options="U",
        help="Of the phases: radians (the default), degrees, pi, or rz for the angles of RZ gates.",
    ),
    choice(
        "--reduced",
        options="R",
        help="The phases are half of a symmetric wx list: pyqsp-even, pyqsp-odd, qsppack-even or qsppack-odd.",
    ),
)
columns_option = click.option(
    "--columns",
    metavar="NAME,...",
    help="What each column of a table holds: area, phase, amplitude, duration, delay, x, y, or - to skip it.",
)
phase_options = together(convention_options, columns_option)
pulse_options = together(
    choice(
        "--vary",
        options="V",
        help="The input is a table of pulses, and x is this error: amplitude or detuning."
        " --entry is then transition or fidelity.",
    ),
    click.option("--area", metavar="A", help="For a shaped pulse: the sum of its slices' areas, in its phases' unit."),
    click.option("--flip", metavar="A", help="Or its net flip angle, in which slices of opposite phases cancel."),
)
rounding_options = together(
    click.option(
        "--rounded", is_flag=True, help="The input is rounded: ask whether any numbers with these digits pass."
    ),
    click.option("--tolerance", metavar="T", help="Ask whether any numbers within T of the input's pass."),
)
size_options = together(
    click.option("--degree", type=int, metavar="L", help="The greatest degree allowed."),
    click.option("--error", metavar="E", help="The error to reach, with the least degree."),
)
running_options = together(
    click.option("--json", "as_json", is_flag=True, help="Print one JSON object and nothing else."),
    click.option("--timeout", type=float, metavar="S", help="Give up after S seconds, with status 3."),
)
proving_options = together(
    click.option("-o", "--output", metavar="FILE", help="Write the proof to FILE."),
    running_options,
)
save_option = click.option(
    "--save", metavar="FILE", help="Write the numbers, without the proof: .npy, .csv, .json or .txt."
)
method_option = choice(
    "--method", options="M", default="auto", help="The kind of evidence: auto (the default), sturm, descartes or sos."
)


def digits_option(meaning: str) -> Decorator:
    return click.option("--digits", type=int, metavar="N", help=meaning)
