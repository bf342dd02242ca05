"""Polynomials that meet their bound exactly."""

from benchmarks.harness import certqsp, grows, row


def chebyshev() -> None:
    short, long = (certqsp("phases", f"T_{n}(x)", "--class", "bounded", repeat=1).seconds for n in (1001, 4999))
    row("`phases` for T₄₉₉₉, `bounded`", f"{long:.2f} s", f"itself for T₁₀₀₁, {short:.2f} s", grows(short, long))
    row("`bounded`, T₅₀₀₁", f"{certqsp('certify', 'T_5001(x)', '--class', 'bounded').seconds:.2f} s", "", "")


SECTIONS = [chebyshev]
