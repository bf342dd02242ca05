"""The untrusted search for evidence. Nothing found here counts until the checker has confirmed it."""
