OUTPUTS = ("3", "enter", "enter")

ROUTES = {
    "outputs": (*OUTPUTS, "j", "j"),
    "output": (*OUTPUTS, "j", "j", "enter"),
    "why": (*OUTPUTS, "y"),
}
