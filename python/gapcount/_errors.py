"""The one exception that the package defines."""


class WrongType(ValueError, TypeError):
    """A ValueError, as all bad input is, and the TypeError that Python would lead one to expect."""
