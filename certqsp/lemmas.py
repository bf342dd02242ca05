"""The results of Sarkar and Yoder, "Density theorems with applications in quantum signal processing"."""

from certqsp.construct.decomposition import Decomposition
from certqsp.verbs.decomposing import decompose

__all__ = ["Decomposition", "decompose"]
