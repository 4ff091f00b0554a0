"""The one exception for anything that stops or voids a measurement."""


class Fault(Exception):
    """`code` is a key of ui.texts.faults.FAULTS; `detail` is a short figure for the screen."""

    def __init__(self, code: str, detail: str = "") -> None:
        super().__init__(code)
        self.code = code
        self.detail = detail
        self.journalled = False
