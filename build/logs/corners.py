"""Valid HDF5 and NumPy files that use the rarer parts of their formats."""
import io
import zipfile
import zlib

import h5py
import numpy as np
from h5py import h5d, h5p, h5s, h5t

from motion import STEPS, position

path = np.array([position(0, step) for step in range(STEPS)])
counts = np.trunc(1000 * path) - 300


def narrow(base, precision, offset):
    kind = base.copy()
    kind.set_precision(precision)
    kind.set_offset(offset)
    return kind


def create(file, name, kind, values, options=None):
    h5d.create(file.id, name.encode(), kind, h5s.create_simple(values.shape), options)
    file[name].id.write(h5s.ALL, h5s.ALL, values)


with h5py.File("corners.h5", "w", libver="latest") as file:
    create(file, "bits12", narrow(h5t.STD_I16LE, 12, 0), counts)
    create(file, "bits24_shifted", narrow(h5t.STD_I32BE, 24, 5), counts)

    record = h5t.create(h5t.COMPOUND, 6)
    for i, name in enumerate("xyz"):
        record.insert(name.encode(), 2 * i, narrow(h5t.STD_I16LE, 12, i))
    create(file, "records12", record, np.rec.fromarrays(counts.T.astype("i2"), names="x,y,z"))

    brain = h5t.IEEE_F32LE.copy()
    brain.set_fields(15, 7, 8, 0, 7)
    brain.set_precision(16)
    brain.set_size(2)
    create(file, "bfloat16", brain, path)

    packed = h5p.create(h5p.DATASET_CREATE)
    packed.set_chunk(counts.shape)
    packed.set_filter(h5py.h5z.FILTER_NBIT)
    create(file, "nbit", narrow(h5t.STD_I16LE, 12, 0), counts, packed)

    file.create_dataset("checksummed", data=path, chunks=(10, 1), fletcher32=True)
    file.create_dataset("full_width", data=counts, dtype="i2", scaleoffset=16)
    direct = file.create_dataset("unshuffled", path.shape, "f8", chunks=(15, 3), shuffle=True, compression="gzip")
    direct[:15] = path[:15]
    direct.id.write_direct_chunk((15, 0), zlib.compress(path[15:].tobytes()), filter_mask=1)

with h5py.File("user_block.h5", "w", libver="latest", userblock_size=1024) as file:
    file["pos"] = path

for name, method in {"bzip2": zipfile.ZIP_BZIP2, "lzma": zipfile.ZIP_LZMA}.items():
    array = io.BytesIO()
    np.save(array, path if name == "lzma" else np.zeros((100_000, 3)))
    with zipfile.ZipFile(f"{name}.npz", "w") as archive:
        archive.writestr(zipfile.ZipInfo("pos.npy"), array.getvalue(), method)
