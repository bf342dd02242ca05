"""Proofs and evidence of the exact core, written by hand."""


def descartes(*cuts):
    return {"rule": "descartes", "cuts": [str(x) for x in cuts]}


def sturm(*rows, cuts=()):
    return {"rule": "sturm", "cuts": list(cuts), "signs": list(rows)}


def sos(margin, *squares):
    listed = [{"weight": str(w), "factor": factor, "root": [str(c) for c in root]} for w, factor, root in squares]
    return {"rule": "sos", "margin": str(margin), "squares": listed}


def factor(root, rest, low=False, high=False):
    return {"rule": "factor", "root": [str(c) for c in root], "low": low, "high": high, "rest": rest}


def square(root, base, rest):
    return {"rule": "square", "root": [str(c) for c in root], "base": base, "rest": rest}
