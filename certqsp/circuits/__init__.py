"""From a proof to a circuit: `angles` reads the proof, `layout` describes the circuit, and each library translates."""
