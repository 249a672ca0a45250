"""The teaching app. Only `page` and `server` know of Solara."""
