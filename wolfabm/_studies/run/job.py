from ..._execution.job import Job, simulate  # noqa: F401
