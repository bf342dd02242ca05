"""Formulas: from text to trees, and from trees to exact coefficients."""
