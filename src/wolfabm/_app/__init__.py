"""The app: lessons, and a planning page. Only `page` and `server` know of Solara."""
