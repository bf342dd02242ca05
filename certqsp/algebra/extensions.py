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
    """R, and a G with α = G(β)/R'(β) if β is a simple root of R. Both m and f, which is F, are monic."""
    n = f.degree()
    count = n * m.degree()
    traces_of_alpha = power_sums(m, m.degree() + 1)
    traces_of_y = power_sums(f, n)
    power = [fmpq_poly([1])] + [fmpq_poly()] * (n - 1)  # of β, by powers of y
    traces, weighted = [], []
    for _ in range(count + 1):
        relative = sum((c * trace for c, trace in zip(power, traces_of_y) if trace), fmpq_poly()).coeffs()
        traces.append(sum((c * trace for c, trace in zip(relative, traces_of_alpha)), fmpq(0)))
        weighted.append(sum((c * trace for c, trace in zip(relative, traces_of_alpha[1:])), fmpq(0)))
        top = power[-1]
        times_y = [c - top * f[j] for j, c in enumerate([top * a, *power[:-1]])]
        power = [(u + v.left_shift(1) * s) % m for u, v in zip(times_y, power)]
    r = from_power_sums(traces)
    return r, (r * fmpq_poly(weighted[:count][::-1])).right_shift(count)


def multiples(first: fmpq_poly, factor: fmpq_poly, count: int, m: fmpq_poly) -> list[fmpq_poly]:
    """The first number times 1, the factor, its square and so on, modulo m."""
    found = [first % m]
    while len(found) < count:
        found.append(found[-1] * factor % m)
    return found


def coordinates(number: fmpq_poly, basis: list[fmpq_poly]) -> fmpq_poly:
    """The polynomial whose k-th coefficient is the weight of basis[k] in the number."""
    d = len(basis)
    columns = fmpq_mat([[element[j] for element in basis] for j in range(d)])
    return fmpq_poly(columns.solve(fmpq_mat(d, 1, [number[j] for j in range(d)]), algorithm="dixon").entries())


def quotient(a: fmpq_poly, b: fmpq_poly, m: fmpq_poly) -> fmpq_poly:
    """a/b modulo an irreducible m. Dixon's lifting stops at the answer, where Euclid pays for a resultant."""
    return coordinates(a % m, multiples(b, X, m.degree(), m))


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
