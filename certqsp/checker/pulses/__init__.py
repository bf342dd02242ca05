"""Tables of pulses of any area, under an amplitude error or a detuning."""
