from ..record import Record, Variant, library_versions, make_record  # noqa: F401
