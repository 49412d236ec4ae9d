DATE: int
