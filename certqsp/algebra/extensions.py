"""A primitive element for Q(α, e), where e is a root of F(y) = a, with F rational and a in Q(α).

The candidate is β = e + sα. Its powers have traces in the algebra Q(α)[y]/(F - a), and these give both the polynomial
R of all its conjugates and α as a function of β (a rational univariate representation; Rouillier, 1999).
"""

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz

from certqsp.algebra.bases import X

SMOOTH_UP_TO = 2000  # a heuristic: the bits of a denominator that is worth searching for small primes


def power_sums(f: fmpq_poly, count: int) -> list[fmpq]:
    """Of the roots of a monic polynomial, by Newton's identities."""
    n = f.degree()
    sums = [fmpq(n)]
    for k in range(1, count):
        earlier = sum((f[n - j] * sums[k - j] for j in range(1, min(k - 1, n) + 1)), fmpq(0))
        sums.append(-earlier - (k * f[n - k] if k <= n else 0))
    return sums


def from_power_sums(sums: list[fmpq]) -> fmpq_poly:
    """The monic polynomial of degree len(sums) - 1 whose roots have them."""
    descending = [fmpq(1)]
    for k in range(1, len(sums)):
        descending.append(-sum((descending[j] * sums[k - j] for j in range(k)), fmpq(0)) / k)
    return fmpq_poly(descending[::-1])


def conjugates(m: fmpq_poly, f: fmpq_poly, a: fmpq_poly, s: int) -> tuple[fmpq_poly, fmpq_poly]:
    """R, and a G with α = G(β)/R'(β) if β is a simple root of R. Both m and f, which is F, are monic; m is whole."""
    n = f.degree()
    count = n * m.degree()
    traces_of_alpha = [trace.p for trace in power_sums(m, m.degree() + 1)]
    traces_of_y = power_sums(f, n)
    power = [fmpq_poly([1])] + [fmpq_poly()] * (n - 1)  # of β, by powers of y
    traces, weighted = [], []
    for _ in range(count + 1):
        relative = sum((c * trace for c, trace in zip(power, traces_of_y) if trace), fmpq_poly())
        traces.append(_dot(relative, traces_of_alpha))
        weighted.append(_dot(relative, traces_of_alpha[1:]))
        power = _times_beta(power, m, f, a, s)
    r = from_power_sums(traces)
    return r, (r * fmpq_poly(weighted[:count][::-1])).right_shift(count)


def _times_beta(number: list[fmpq_poly], m: fmpq_poly, f: fmpq_poly, a: fmpq_poly, s: int) -> list[fmpq_poly]:
    """For a number of the algebra, by powers of y."""
    top = number[-1]
    times_y = [c - top * f[j] for j, c in enumerate([top * a, *number[:-1]])]
    return [(u + v.left_shift(1) * s) % m for u, v in zip(times_y, number)]


def _dot(p: fmpq_poly, weights: list[fmpz]) -> fmpq:
    return fmpq(sum((c * weight for c, weight in zip(p.numer().coeffs(), weights)), fmpz(0)), p.denom())


def multiples(first: fmpq_poly, factor: fmpq_poly, count: int, m: fmpq_poly) -> list[fmpq_poly]:
    """The first number times 1, the factor, its square and so on, modulo m."""
    found = [first % m]
    while len(found) < count:
        found.append(found[-1] * factor % m)
    return found


def quotient(a: fmpq_poly, b: fmpq_poly, m: fmpq_poly) -> fmpq_poly:
    """a/b modulo an irreducible, monic and whole m. Dixon's lifting stops at the answer, long before Euclid would."""
    d = m.degree()
    whole_a = (a * a.denom()) % m
    columns = [column.numer() for column in multiples(b * b.denom(), X, d, m)]
    matrix = fmpq_mat([[column[j] for column in columns] for j in range(d)])
    right_side = fmpq_mat(d, 1, [whole_a[j] for j in range(d)])
    solution = matrix.solve(right_side, algorithm="dixon")  # type: ignore[call-arg]  # python-flint's stub lacks it
    return fmpq_poly(solution.entries()) * b.denom() / a.denom()


def common_root(m: fmpq_poly, f: fmpq_poly, a: fmpq_poly, s: int, g: fmpq_poly) -> fmpq_poly:
    """The e in Q(α) with F(e) = a and g(e + sα) = 0, if there is just one. By Euclid's algorithm (Trager, 1976)."""
    first = [f[0] - a, *(fmpq_poly([c]) for c in f.coeffs()[1:])]
    second = [fmpq_poly()] * f.degree()
    for c in reversed(g.coeffs()):
        second = _times_beta(second, m, f, a, s)
        second[0] += c
    while True:
        while second[-1].is_zero():
            second.pop()
        second = [quotient(c, second[-1], m) for c in second[:-1]] + [fmpq_poly([1])]
        if len(second) == 2:
            return -second[0]
        while len(first) >= len(second):
            top = first.pop()
            for k, term in enumerate(second[:-1], len(first) + 1 - len(second)):
                first[k] = (first[k] - top * term) % m
        first, second = second, first


def integral(m: fmpq_poly) -> tuple[fmpq_poly, fmpz]:
    """For a monic m, the monic polynomial with whole coefficients whose roots are c times its own, and that small c."""
    n = m.degree()
    c = fmpz(1)
    for k in range(1, n + 1):
        denominator = (m[n - k] * c**k).q
        factors = denominator.factor_smooth() if denominator.bit_length() <= SMOOTH_UP_TO else [(denominator, 1)]
        for factor, exponent in factors:
            c *= factor ** -(-exponent // k)
    return m(X / c) * c**n, c
