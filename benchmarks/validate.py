"""Times `wolfabm validate` on two cores, with the field data if they lie beside the checkout."""

import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from measuring import within

TARGET_SECONDS = 60
DATA = Path(__file__).resolve().parents[2] / "shared" / "data"


def main() -> int:
    data = ["--data", str(DATA)] if DATA.is_dir() else []
    command = [sys.executable, "-m", "wolfabm", "validate", "--jobs", "2", *data]
    with TemporaryDirectory() as folder:
        started = time.perf_counter()
        subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL)
        seconds = time.perf_counter() - started
    what = f"validate on two cores, {'with' if data else 'without'} the field data"
    return 0 if within(what, seconds, TARGET_SECONDS, " s") else 1


if __name__ == "__main__":
    sys.exit(main())
