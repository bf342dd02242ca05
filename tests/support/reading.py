"""Files for the readers, and what they read as text."""

import io


def saved(write, *arguments, **keywords):
    """The bytes that a function such as `numpy.save` writes."""
    stream = io.BytesIO()
    write(stream, *arguments, **keywords)
    return stream.getvalue()


def spelled(numbers):
    return " ".join(map(str, numbers))
