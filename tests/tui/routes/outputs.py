OUTPUTS = ("3", "enter", "enter")

ROUTES = {
    "outputs": (*OUTPUTS, "j"),
    "output": (*OUTPUTS, "j", "enter"),
    "why": (*OUTPUTS, "y"),
}
