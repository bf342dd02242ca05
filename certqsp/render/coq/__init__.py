"""A confirmed proof as a Coq file."""
