"""A semidefinite program in multiple precision, by Mehrotra's interior-point method with the HKM direction.

The unknown is a positive semidefinite X. A *dyad* (a, b) reads the number w_a·X w_b off it, for given vectors w.
Dyad i and dyad n + i must sum to 1, for each i < n. The other dyads read a vector v, and the least entry of
`rows` v + `offsets` is to be made as great as possible. Every iterate is feasible, and so is its dual.
Only the midpoints of Arb's balls are used, at the caller's precision.
"""

from typing import Any, NamedTuple

import numpy as np
from flint import arb, arb_mat
from numpy.typing import NDArray

from certqsp.errors import UndecidedError

Balls = NDArray[Any]

STEP_SHARE = 0.9  # a heuristic: of the way to the boundary


def as_matrix(array: Balls) -> arb_mat:
    """A vector becomes a column."""
    return arb_mat(len(array), array.size // len(array), array.ravel().tolist()).mid()


def as_array(matrix: arb_mat) -> Balls:
    return np.array(matrix.mid().entries(), dtype=object).reshape(matrix.nrows(), matrix.ncols())


def times(matrix: arb_mat, vector: Balls) -> Balls:
    return as_array(matrix * as_matrix(vector)).ravel()


def identity(size: int) -> arb_mat:
    return as_matrix(np.identity(size, dtype=int))


def inverse(matrix: arb_mat) -> arb_mat:
    return matrix.mid().solve(identity(matrix.nrows()), algorithm="approx").mid()


class _Definite:
    """A positive definite matrix, with a frame in which it is the identity and doubles can measure a step."""

    def __init__(self, value: arb_mat, frame: arb_mat) -> None:
        self.value = value.mid()
        self.frame = frame
        try:
            factor = np.linalg.cholesky(self._in_frame(self.value))
        except np.linalg.LinAlgError:
            raise UndecidedError("a semidefinite program was too ill-conditioned to solve") from None
        self.frame = (as_matrix(np.linalg.inv(factor)) * frame).mid()

    def _in_frame(self, matrix: arb_mat) -> NDArray[np.float64]:
        return as_array(self.frame * matrix * self.frame.transpose()).astype(float)

    def steepest_fall(self, change: arb_mat) -> float:
        return -float(np.linalg.eigvalsh(self._in_frame(change))[0])

    def moved(self, change: arb_mat, step: float) -> "_Definite":
        return _Definite(self.value + change * step, self.frame)


class _Direction(NamedTuple):
    x: arb_mat
    margins: Balls
    level: arb
    slack: arb_mat
    weights: Balls
    multipliers: Balls


class Program:
    """`level` is reached by `x`. By `weights` on the rows and `multipliers` of the equations, none beats `bound`."""

    def __init__(self, vectors: Balls, dyads: list[tuple[int, int]], rows: arb_mat, offsets: Balls) -> None:
        """The start needs that X = I/n meets the equations, and that their left sides sum to n times its trace."""
        self.size = n = vectors.shape[1]
        self.vectors = vectors
        self.vector_matrix = as_matrix(vectors)
        self.left, self.right = np.array(dyads).T
        self.rows = as_array(rows)
        self.extended = as_matrix(np.column_stack([self.rows, np.full(len(offsets), -1)]))
        self.offsets = offsets

        self.x = _Definite(identity(n) / n, identity(n))
        values = times(rows, self._read(self.x.value)[n:]) + offsets
        self.level = arb(values.astype(float).min() - 1)
        self.margins = values - self.level
        self.weights = np.full(len(offsets), (1 / arb(len(offsets))).mid())
        pulls = times(self.extended.transpose(), self.weights)[:n]
        pulled = as_array(self._combine(np.concatenate([np.zeros(n, dtype=int), pulls]))).astype(float)
        self.multipliers = np.full(n, arb((1.5 * np.linalg.norm(pulled, 2) + 0.5) / n))
        self.slack = _Definite(self._combine(np.concatenate([self.multipliers, -pulls])), identity(n))

    @property
    def bound(self) -> arb:
        return (self.multipliers.sum() + self.offsets @ self.weights).mid()

    def _read(self, x: arb_mat) -> Balls:
        """The left sides of the equations, and then v."""
        images = as_array(self.vector_matrix * x)
        return self._merged((images[self.left] * self.vectors[self.right]).sum(axis=1))

    def _merged(self, by_dyad: Balls) -> Balls:
        n = self.size
        return np.concatenate([by_dyad[:n] + by_dyad[n : 2 * n], by_dyad[2 * n :]])

    def _combine(self, factors: Balls) -> arb_mat:
        """The adjoint of `_read`."""
        by_dyad = np.concatenate([factors[: self.size], factors])
        left = as_matrix(self.vectors[self.left] * by_dyad[:, None])
        return _symmetric(left.transpose() * as_matrix(self.vectors[self.right]))

    def _schur(self, slack_inverse: arb_mat) -> Balls:
        """Entry (i, j) is the trace of A_i X A_j S^-1, for the symmetric matrices A that `_read` pairs with X."""
        w = self.vector_matrix
        g, k = (as_array(w * matrix * w.transpose()) for matrix in (self.x.value, slack_inverse))
        a, b = self.left, self.right
        if (a == b).all():
            by_dyad = (g * k)[np.ix_(a, a)]
        else:
            crossed = g[np.ix_(a, b)] * k[np.ix_(b, a)]
            by_dyad = crossed + crossed.T + g[np.ix_(a, a)] * k[np.ix_(b, b)] + g[np.ix_(b, b)] * k[np.ix_(a, a)]
            by_dyad *= arb(0.25)
        return self._merged(self._merged(by_dyad).T)

    def advance(self) -> None:
        """One step of the predictor and the corrector."""
        n, x, transposed = self.size, self.x.value, self.extended.transpose()
        slack_inverse = inverse(self.slack.value)
        ratios = self.weights / self.margins
        scaled_rows = np.column_stack([self.rows * ratios[:, None], -ratios])
        stiffness = as_array(transposed * as_matrix(scaled_rows))
        schur = self._schur(slack_inverse)
        coupling = as_matrix(schur[:, n:])
        # The unknowns are the changes of the multipliers, of v and of the level.
        system = np.zeros((2 * n + 1, 2 * n + 1), dtype=object)
        system[:-1, :n] = schur[:, :n]
        system[:-1, n:] = as_array(coupling * as_matrix(stiffness[:n]))
        system[n:-1, n:-1] += np.identity(n, dtype=int)
        system[-1, n:] = stiffness[n]
        newton = as_matrix(system)

        def direction(x_aim: arb_mat, weights_aim: Balls) -> _Direction:
            pulls = times(transposed, weights_aim)
            known = np.append(self._read(x_aim) + times(coupling, pulls[:n]), pulls[n])
            found = as_array(newton.solve(as_matrix(known), algorithm="approx")).ravel()
            margins = times(self.extended, found[n:])
            weights = weights_aim - ratios * margins
            slack = self._combine(np.concatenate([found[:n], -times(transposed, weights)[:n]]))
            change = x_aim - _symmetric(x * slack * slack_inverse)
            return _Direction(change.mid(), margins, found[-1], slack, weights, found[:n])

        guess = direction(-x, -self.weights)
        shortest = min(self._steps(guess))
        centre = (self.bound - self.level) * (max(1 - shortest, 0.2) ** 2 / (n + len(ratios)))
        x_aim = slack_inverse * centre - x - _symmetric(guess.x * guess.slack * slack_inverse)
        self._move(direction(x_aim, (centre - guess.weights * guess.margins) / self.margins - self.weights))

    def _steps(self, change: _Direction) -> tuple[float, float]:
        """The primal and the dual."""
        primal = max(self.x.steepest_fall(change.x), -(change.margins / self.margins).astype(float).min())
        dual = max(self.slack.steepest_fall(change.slack), -(change.weights / self.weights).astype(float).min())
        return STEP_SHARE / max(primal, STEP_SHARE), STEP_SHARE / max(dual, STEP_SHARE)

    def _move(self, change: _Direction) -> None:
        primal, dual = self._steps(change)
        self.x = self.x.moved(change.x, primal)
        self.margins = _midpoints(self.margins + change.margins * primal)
        self.level = (self.level + change.level * primal).mid()
        self.slack = self.slack.moved(change.slack, dual)
        self.weights = _midpoints(self.weights + change.weights * dual)
        self.multipliers = _midpoints(self.multipliers + change.multipliers * dual)


def _symmetric(matrix: arb_mat) -> arb_mat:
    return ((matrix + matrix.transpose()) / 2).mid()


def _midpoints(vector: Balls) -> Balls:
    return as_array(as_matrix(vector)).ravel()
