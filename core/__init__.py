"""Reading, comparing and exporting, with no user interface. Internal: see docs/architecture.md."""

__version__ = "0.1.0"
__all__: list[str] = []
