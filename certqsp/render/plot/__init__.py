"""A confirmed proof as a picture."""
