"""Planted lists in decorated tables: each is read as planted or refused, and what is passed over is named."""

import io
import json
import random
from fractions import Fraction

import h5py
import numpy as np
import pytest
import scipy.io
from support.reading import saved

from certqsp.errors import InputError
from certqsp.reading import read_polynomial
from certqsp.reading.angles import read_angles

SEEDS = range(60)
LABELS = {
    "monomial": ["x^{}", "x**{}", "$x^{{{}}}$", "z^{}"],
    "chebyshev": ["T{}", "T_{}", "T_{}(x)", "$T_{{{}}}$"],
    "shifted-chebyshev": ["T_{}(2x-1)"],
}
NAMES = {
    "monomial": ["coefficient", "coeffs", "monomial coefficients"],
    "chebyshev": ["Chebyshev coefficients", "cheb_coeffs", "chebCoefs"],
    "bernstein": ["Bernstein coefficients", "bernstein_coeffs"],
}


def planted(rng):
    """Eighths, which every format holds exactly. Some lists count like row numbers."""
    count = rng.randint(3, 7)
    if rng.random() < 0.2:
        return [float(k + 1) for k in range(count)]
    return [rng.choice([-1, 1]) * rng.randrange(1, 40, 2) / 8 for _ in range(count)]


def as_text(rng, columns, below_header=(), last_row=()):
    """The columns in a random order, but for row numbers, which come first."""
    names = rng.sample(list(columns), len(columns))
    names.sort(key=lambda name: name not in ("#", "index", "row"))
    rows = [names, *zip(*(columns[name] for name in names))]
    if below_header:
        rows.insert(1, [below_header.get(name, "") for name in names])
    if last_row:
        rows.append([last_row.get(name, "") for name in names])
    separator, end = rng.choice(",;\t"), rng.choice(["\n", "\r\n"])
    title = rng.choice(["", f"Results of the fit{end}", f"# made on Monday{end}"])
    return (title + "".join(separator.join(map(str, row)) + end for row in rows)).encode()


def as_hdf5(members, attributes):
    stream = io.BytesIO()
    with h5py.File(stream, "w") as file:
        file.update(members)
        file.attrs.update(attributes)
    return stream.getvalue()


def as_group(rng, members, words):
    """Lists and single words, in one of the formats that name their members."""
    everything = members | words
    writers = [
        lambda: json.dumps(everything).encode(),
        lambda: "".join(f"{name} = {value!r}\n" for name, value in everything.items()).encode(),
        lambda: saved(np.savez, **everything),
        lambda: saved(scipy.io.savemat, everything),
        lambda: as_hdf5(members, words),
        lambda: as_hdf5(members, {name: [word] for name, word in words.items()}),
    ]
    return rng.choice(writers)()


def is_read_as(given, basis, values):
    return given.basis == basis and [Fraction(str(c)) for c in given.values] == values


@pytest.mark.parametrize("seed", SEEDS)
def test_labels_place_their_terms(seed):
    rng = random.Random(seed)
    values, basis = planted(rng), rng.choice(list(LABELS))
    powers = rng.sample(range(9), len(values))
    label = rng.choice(LABELS[basis])
    heading = rng.choice(["term", "name", "label", "basis function"])
    columns = {heading: [label.format(k) for k in powers], "coefficient": values}
    if has_remarks := rng.random() < 0.5:
        columns["remark"] = ["kept"] * len(values)
    total = rng.choice([(), {heading: "Total", "coefficient": sum(values)}])
    if not total and rng.random() < 0.3:
        source = json.dumps([dict(zip(columns, row)) for row in zip(*columns.values())]).encode()
    else:
        source = as_text(rng, columns, last_row=total)
    given = read_polynomial(source)
    terms = dict(zip(powers, values))
    assert is_read_as(given, basis, [terms.get(k, 0) for k in range(max(powers) + 1)])
    assert ("Total" in given.description) == bool(total)
    assert ("remark" in given.description) == has_remarks


@pytest.mark.parametrize("seed", SEEDS)
def test_a_heading_gives_the_basis(seed):
    rng = random.Random(seed)
    values, basis = planted(rng), rng.choice(list(NAMES))
    name = rng.choice(NAMES[basis])
    columns = {name: values, "residual": planted(random.Random(seed))[::-1]}
    if rng.random() < 0.5:
        columns[rng.choice(["#", "index", "row"])] = range(len(values))
    if rng.random() < 0.3:
        source = saved(np.save, np.rec.fromarrays([values, columns["residual"]], names=[name, "residual"]))
    else:
        source = as_text(rng, columns)
    given = read_polynomial(source)
    assert is_read_as(given, basis, values)
    assert "residual" in given.description


@pytest.mark.parametrize("seed", SEEDS)
def test_keys_and_attributes_are_followed_or_named(seed):
    rng = random.Random(seed)
    values, basis = planted(rng), rng.choice(list(NAMES))
    order = rng.choice(["ascending", "descending"]) if basis == "monomial" else "ascending"
    name, words = "coeffs", {"order": order, "machine": "bench"}
    if rng.random() < 0.5:
        words["basis"] = basis
    else:
        name = f"{basis}_coeffs"
    members = {name: values[:: 1 if order == "ascending" else -1], "grid": [0.5, 0.75]}
    given = read_polynomial(as_group(rng, members, words))
    assert is_read_as(given, basis, values)
    assert "machine" in given.description and "grid" in given.description


@pytest.mark.parametrize("seed", SEEDS)
def test_phases_keep_their_unit_and_lose_their_total(seed):
    rng = random.Random(seed)
    values = planted(rng)
    word, unit = rng.choice([("deg", "degrees"), ("(deg)", "degrees"), ("rad", "radians"), ("[rad]", "radians")])
    in_a_row = rng.random() < 0.5
    name = "phase" if in_a_row else f"phase {word}"
    columns = {name: values, "name": list("ABCDEFG")[: len(values)]}
    total = rng.choice(
        [(), {"name": rng.choice(["Total", "Sum", "Mean", "Somme", "Итого", "合计"]), name: sum(values)}]
    )
    if rng.random() < 0.5:
        columns[rng.choice(["#", "index", "row"])] = range(1, len(values) + 1)
    angles = read_angles(as_text(rng, columns, {name: word} if in_a_row else (), total))
    assert angles.values == read_angles(str(values)).values
    assert angles.stated["unit"] == unit
    assert '"name"' in angles.description
    assert not total or total["name"] in angles.description


@pytest.mark.parametrize("seed", SEEDS)
def test_what_cannot_be_honoured_is_refused(seed):
    rng = random.Random(seed)
    values = planted(rng)
    count = len(values)
    family = rng.choice(["U{}", "P_{}(x)", "T_{}(2x)"])
    mixed = ["T3", *(f"x^{k}" for k in range(1, count))]
    with_median = ["a", "median", *"bcdef"][:count]
    source, cause = rng.choice(
        [
            (as_text(rng, {"term": map(family.format, range(count)), "coef": values}), "basis"),
            (as_text(rng, {"label": mixed, "coef": values}), "label a term"),
            (as_text(rng, {"name": with_median, "coef": values}), "median"),
            (as_text(rng, {"name": "abcdefg", "coef": values}, last_row={"coef": sum(values)}), "sum of the others"),
            ("\n".join(map(str, [*values, "# Total", sum(values)])).encode(), "Total"),
            (as_text(rng, {"Legendre coefficients": values}), "basis"),
            (as_text(rng, {rng.choice(["coef (×10⁻³)", "coef x 1e-3", "coef (%)"]): values}), "common factor"),
            (as_group(rng, {"c": values, "d": values[::-1]}, {}), "several lists"),
            (as_group(rng, {"coef": values}, {"family": "hermite"}), "basis"),
            (as_group(rng, {"coef": values}, {"parity": "odd"}), "parity"),
            (as_group(rng, {"coef": values, "parity": 1}, {}), "odd terms"),
            (as_group(rng, {"cheb_coeffs": values, "domain": [0, 5]}, {}), "basis|domain"),
        ]
    )
    with pytest.raises(InputError, match=cause):
        read_polynomial(source)


@pytest.mark.parametrize("rows", ["0.25\n-0.125\n0.375\n", "0.25 0.5\n-0.125 1.5\n0.375 2.5\n"])
def test_text_that_states_its_count_is_refused_wherever_it_is_cut(rows):
    head = "# count: 3\n"
    select = "[:,0]" if " " in rows else None
    for whole in (head + rows, rows):
        assert is_read_as(read_polynomial(whole.encode(), select=select), "monomial", [0.25, -0.125, 0.375])
    for length in range(len(rows)):
        with pytest.raises(InputError):
            read_polynomial((head + rows[:length]).encode(), select=select)


def test_an_index_that_lost_its_phases_is_not_read_as_them():
    with pytest.raises(InputError, match="no phases beside it"):
        read_angles(b"phase_index\n0\n1\n2\n")
