"""The ways in which a call ends without a verdict."""


class InputError(ValueError):
    """Bad input. The message is one line that names the cause and the place."""


class UndecidedError(Exception):
    """The search gave up, for the reason in the message. The verbs turn it into the verdict `undecided`."""


class InternalError(RuntimeError):
    """A fault of certqsp itself, such as evidence that its own checker refuses."""
