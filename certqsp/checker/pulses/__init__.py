"""Tables of pulses of any area, under an amplitude error, a detuning or both."""
