"""Expected failures. Each message names the cause and the remedy."""


class CrushgaugeError(Exception):
    """A failure that is shown without a traceback."""

    exit_status = 1


class InputError(CrushgaugeError):
    """A file, option or value that the user can correct."""

    exit_status = 2


class GaugeError(CrushgaugeError):
    """The gauge is unreachable, or refused."""

    exit_status = 3
