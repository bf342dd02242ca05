"""Inputs and independent checks that tests in several folders share."""
