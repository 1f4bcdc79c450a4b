"""The keys that lead from the home screen to each screen, in the sample study."""

ISSUES = ("1", "enter", "enter")
OUTPUTS = ("3", "enter", "enter")

ROUTES = {
    "home": (),
    "files": ("F",),
    "picker": ("1",),
    "issues": ISSUES,
    "editor": (*ISSUES, "e"),
    "filter": (*ISSUES, "f"),
    "search": (*ISSUES, "/"),
    "keys": (*ISSUES, "?"),
    "export": (*ISSUES, "x"),
    "details": (*ISSUES, "enter"),
    "record": (*ISSUES, "enter", "enter"),
    "dataset": (*ISSUES, "enter", "enter", "t"),
    "codelist": (*ISSUES, "/", *"VSORRESU", "enter", "enter", "c"),
    "outputs": (*OUTPUTS, "j"),
    "output": (*OUTPUTS, "j", "enter"),
    "spec-setup": ("4",),
    "spec-columns": ("4", "k", "k", "k", "enter"),
    "spec": ("4", "r"),
    "spec-saved": ("4", "r", "A", "x", "j", "enter"),
    "checks": ("5",),
    "sql": ("5", "+"),
    "findings": ("down", "down", "down", "enter"),
}
