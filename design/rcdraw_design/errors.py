"""The one error that means "this input cannot be used"."""


class InputError(Exception):
    """One or more faults in the input, each naming its place and its cure."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(self.problems)
