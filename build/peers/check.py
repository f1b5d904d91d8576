"""Stops unless the peers are installed and run on OpenBLAS with a vector kernel. Slow ones flatter every ratio."""

import sys
from pathlib import Path

REMEDY = "install Debian's python3-sklearn, python3-scipy and libopenblas0-pthread"

# What OpenBLAS falls back on when it does not know the processor.
KERNELS_WITHOUT_AVX = {"katmai", "prescott", "core2", "penryn", "dunnington", "nehalem", "opteron", "barcelona"}

try:
    import scipy.linalg.lapack  # noqa: F401
    import sklearn.gaussian_process  # noqa: F401
    from threadpoolctl import threadpool_info
except ImportError as error:
    sys.exit(f"{sys.executable} cannot run the peers ({error}); {REMEDY}")

# OpenBLAS may be loaded beside the reference libraries that do the work, so look at everything that is mapped.
mapped = {Path(line.split()[-1]) for line in Path("/proc/self/maps").read_text().splitlines()}
libraries = [str(path) for path in mapped if path.name.startswith(("libblas.", "liblapack."))]
others = sorted(path for path in libraries if "openblas" not in path)
pools = [pool for pool in threadpool_info() if pool["internal_api"] == "openblas"]
if others or not pools:
    sys.exit(f"the peers run on {' and '.join(others) or 'another BLAS'}, not on OpenBLAS; {REMEDY}")

has_avx2 = "avx2" in Path("/proc/cpuinfo").read_text().split()
for pool in pools:
    if has_avx2 and pool["architecture"].lower() in KERNELS_WITHOUT_AVX:
        sys.exit(f"OpenBLAS uses its {pool['architecture']} kernel, which ignores AVX2; install a newer one")
