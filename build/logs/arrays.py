"""HDF5 by h5py, MAT 7.3 by hdf5storage beside MAT 7 by SciPy, and workbooks by openpyxl."""
import datetime
import os

import h5py
import hdf5storage
import numpy as np
import openpyxl
import scipy.io

from motion import LARGE, STEPS, gripper, position, quaternion, stamp

steps = range(STEPS)
seconds = np.array([step / 50 for step in steps])


def path(demo):
    return np.array([position(demo, step) for step in steps])


def robomimic(name, demos, image):
    with h5py.File(name, "w") as file:
        file.create_group("data").attrs["env_args"] = '{"env_name": "Lift", "env_kwargs": {"control_freq": 20}}'
        file["mask/train"] = [b"demo_0"]
        for demo, number in enumerate(demos):
            group = file.create_group(f"data/demo_{number}")
            group["actions"] = np.ones((STEPS, 7), "f4")
            group["states"] = 2 * path(demo)
            group["next_obs/robot0_eef_pos"] = path(demo) + 1
            group["obs/robot0_eef_pos"] = path(demo)
            group["obs/robot0_eef_quat"] = [quaternion(step) for step in steps]
            group["obs/robot0_gripper_qpos"] = [[gripper(step), -gripper(step)] for step in steps]
            group.create_dataset("obs/agentview_image", (STEPS, *image), "u1", data=images((STEPS, *image)))


def other_robots():
    """The layout of robomimic under other names, and with stamps."""
    with h5py.File("stamped.hdf5", "w") as file:
        file.create_group("data").attrs["env_args"] = "{}"
        for demo in range(2):
            group = file.create_group(f"data/demo_{demo}")
            group["states"] = 2 * path(demo)
            group["timestamps"] = np.array([stamp(step) for step in steps], "i8")
            group["obs/ee_pos"] = path(demo)
            group["obs/ee_quat"] = [quaternion(step) for step in steps]
    with h5py.File("depth.h5", "w") as file:
        file["hand"] = path(0)
        file.create_dataset("depth", (40, 480, 640), "f4")
        file.create_dataset("colour", (STEPS, 3, 24, 24), "f4")


def images(shape):
    """Unwritten, and so of no size in the file, unless it is to be large."""
    return np.frombuffer(os.urandom(int(np.prod(shape))), "u1").reshape(shape) if LARGE else None


def hdf5():
    robomimic("robomimic.hdf5", [0, 2, 10], (4000, 4000, 3))
    with h5py.File("groups.h5", "w", libver="latest") as file:
        for demo in range(2):
            group = file.create_group(f"trial_{demo + 1}")
            group.create_dataset(
                "pos", data=path(demo), chunks=(7, 2), compression="gzip", shuffle=True, fletcher32=True)
            group["timestamps"] = np.array([stamp(step) for step in steps], "i8")
            group["note"] = "by hand"
    os.makedirs("episodes", exist_ok=True)
    for demo in range(2):
        with h5py.File(f"episodes/episode_{demo}.hdf5", "w", userblock_size=512 * demo) as file:
            file["observations/qpos"] = path(demo).astype("f4")
            file["observations/qvel"] = np.gradient(path(demo), axis=0).astype("f4")
            file["action"] = path(demo + 1).astype("f4")
            file["time"] = seconds
            file["compress_len"] = np.ones((3, STEPS), "f4")
            file.create_dataset("observations/images/top", (STEPS, 4800, 6400, 3), "u1")
    with h5py.File("kinds.h5", "w", libver="latest") as file:
        for kind in ["<f2", "<f4", "<f8", ">f8", "<i2", "<u2", "<i4", ">i4", "<i8"]:
            file[{"<": "little_", ">": "big_"}[kind[0]] + kind[1:]] = (path(0) * 1000).astype(kind)
        file.create_dataset("lzf", data=path(0), compression="lzf", shuffle=True)
        file.create_dataset("szip", data=path(0), compression="szip")
        file.create_dataset("growing", data=path(0), maxshape=(None, 3), chunks=(4, 3))
        file.create_dataset("roomy", data=path(0), maxshape=(None, 9), chunks=(7, 2))
        file.create_dataset("sideways", data=path(0).T, maxshape=(3, None), chunks=(3, 8))
        file.create_dataset("unlimited", data=path(0), maxshape=(None, None), chunks=(7, 2))
        file.create_dataset("huge", (2**24, 3), "f8")
        file.create_dataset("unwritten", (STEPS, 3), "f8")
        rows = [(stamp(step), *position(0, step)) for step in steps]
        file["table"] = np.array(rows, [("time_ns", "i8"), ("x", "f8"), ("y", "f8"), ("z", "f8")])
        file["big_table"] = file["table"][:].astype([("time_ns", "i8"), ("x", "f8"), ("y", ">f8"), ("z", "f8")])
        fields = [("label", h5py.string_dtype()), ("pos", "f8", 3)]
        file["labelled"] = np.array([("a", position(0, step)) for step in steps], fields)
        file["vectors"] = np.array([(seconds[i], position(0, i)) for i in steps], [("t", "f8"), ("pos", "f8", 3)])
        file.create_group("frame").attrs["pandas_type"] = "frame"
        layout = h5py.VirtualLayout((STEPS, 3), "f8")
        layout[:] = h5py.VirtualSource("absent.h5", "pos", (STEPS, 3))
        file.create_virtual_dataset("virtual", layout)
        file.create_dataset("outside", (STEPS, 3), "f8", external=[("absent.raw", 0, STEPS * 24)])
        file["elsewhere"] = h5py.ExternalLink("absent.h5", "pos")
        file["dangling"] = h5py.SoftLink("/absent")
    with h5py.File("loop.h5", "w") as file:
        file.create_dataset("run/pos", data=path(0), maxshape=(None, 9), chunks=(7, 2))
        file["run/again"] = file["run"]


def save_both(name, variables):
    scipy.io.savemat(f"{name}_v7.mat", variables, do_compression=True)
    hdf5storage.savemat(f"{name}_v73.mat", variables, store_python_metadata=False, truncate_existing=True)


def matlab():
    cell = np.empty((1, 3), object)
    cell[0, :] = [path(0).T, np.zeros((0, 0)), path(1).T]
    save_both("cell", {"demos": cell, "dt": np.array([[0.02]]), "who": "me", "ok": np.ones((9, 9), bool)})
    structs = np.empty((1, 2), [("pos", object), ("t", object)])
    for demo in range(2):
        structs[0, demo] = (path(demo), seconds[:, None])
    save_both("structs", {"trials": structs})
    stack = np.stack([path(0), path(1)], axis=2).astype("f4")
    save_both("stack", {"log": {"pos": stack, "poles": np.ones((9, 9), complex)}})


def workbooks():
    book = openpyxl.Workbook()
    book.active.title = "About"
    book.active.append(["Recorded on", datetime.date(2024, 3, 13)])
    sheet = book.create_sheet("Reach")
    sheet.append(["demo", "time", "x", "y", "z, up", "note"])
    for demo in range(2):
        for step in steps:
            when = datetime.datetime(2024, 3, 13, 23, 59, 59, 800_000) + datetime.timedelta(milliseconds=20 * step)
            # openpyxl writes 16 digits, so the numbers are cut to what it keeps.
            sheet.append([demo, when, *(int(x * 8192) / 8 for x in position(demo, step)), 'a "b"\nc'])
    book.copy_worksheet(sheet).title = "Again"
    book["Again"].sheet_state = "hidden"
    sheet.cell(70, 3000).number_format = "0.00"
    book.save("reach.xlsx")
    book["Again"].sheet_state = "visible"
    book.save("sheets.xlsx")


if LARGE:
    robomimic("large.hdf5", range(8), (320, 384, 3))
else:
    hdf5()
    other_robots()
    matlab()
    workbooks()
