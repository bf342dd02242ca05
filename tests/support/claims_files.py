"""Claims files for tests."""

TRUE, FALSE = 'input = "x"; class = "P"', 'input = "x^2"; class = "P"'


def write(path, *claims):
    """Claims with "; " for line ends, named by their number unless they have a name."""
    named = (keys if "name =" in keys else f'name = "c{k}"; {keys}' for k, keys in enumerate(claims))
    path.parent.mkdir(exist_ok=True)
    path.write_text("".join(f"[[claim]]; {keys}; " for keys in named).replace("; ", "\n"), encoding="utf-8")
    return path
