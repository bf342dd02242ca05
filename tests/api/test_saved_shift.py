"""A saved design on the circle states a shift, which no verdict may leave out in silence."""

import pytest

import certqsp

F = "exp(-i*(z+1/z))"


@pytest.mark.parametrize("ending", ["npy", "csv", "json", "txt"])
def test_a_target_without_the_stated_shift_is_refused(tmp_path, ending):
    saved = tmp_path / f"p.{ending}"
    angles = tmp_path / f"angles.{ending}"
    design = certqsp.approximate(F, class_name="circle", error="1e-3", save=saved)
    assert certqsp.phases(saved, "gqsp", save=angles).shift == certqsp.phases(design).shift == design.shift
    shifted = f"z^{design.shift}*{F}"
    for path in (saved, angles):
        assert certqsp.bound(path, "circle", target=shifted, error="1.1e-3")
        assert certqsp.bound(path, "circle", target=0, error=1)
        with pytest.raises(certqsp.InputError, match=rf"states a shift.* z\^{design.shift} times"):
            certqsp.bound(path, "circle", target=F, error="1.1e-3")
    assert certqsp.bound(angles, "circle", target=saved, error="1e-12")
    assert f"not divided by z^{design.shift}" in certqsp.certify(saved, "circle").reading


def test_the_shift_of_a_target_is_not_left_out_either():
    with pytest.raises(certqsp.InputError, match="the target states a shift"):
        certqsp.bound("(z+1/z)/2", "circle", target={"shift": 1, "coefficients": [0.5, 0, 0.5]}, error=0)
