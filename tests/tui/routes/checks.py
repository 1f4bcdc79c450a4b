ROUTES = {
    "checks": ("5",),
    "sql": ("5", "+"),
    "findings": ("down", "down", "down", "down", "enter"),
}
