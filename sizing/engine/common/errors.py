"""How the engine refuses."""


class UnreadableError(ValueError):
    """A value cannot be read. The message tells its author what to do; the caller knows the field."""


class CaseError(ValueError):
    """No number can be given for a case, because of one field or one row of a list field."""

    def __init__(self, field: str, message: str, *, row: int | None = None, missing: bool = False) -> None:
        super().__init__(message)
        self.field, self.message, self.row, self.missing = field, message, row, missing
