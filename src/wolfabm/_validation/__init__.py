"""The published results against ours."""

#: A module each, with a function `sections(options)`. One that runs the wolf simulation also names
#: its `SCENARIO`, so that --set applies to it.
MODELS = (
    "wolves",
    "apennines",
    "pedigree",
    "genetics",
    "recapture",
    "matrix",
    "salamanders",
    "forecast",
    "maps",
)
