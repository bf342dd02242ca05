"""Section 3 of the paper: approximations of the step function."""
