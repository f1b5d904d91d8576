/// Writes NumPy's .npy and .npz files.
module StableGp.Tests.NpyWriter

open System
open System.IO
open System.IO.Compression
open System.Text

let private encode (dtype: string) (value: float) =
    let bytes =
        match dtype[1..] with
        | "f8" -> BitConverter.GetBytes value
        | "f4" -> BitConverter.GetBytes(float32 value)
        | "f2" -> BitConverter.GetBytes(Half.op_Explicit value: Half)
        | other -> BitConverter.GetBytes(int64 value)[.. int other[1..] - 1]

    if dtype[0] = '>' then Array.rev bytes else bytes

/// A version 1 file whose header has this description of the type, in Python's syntax.
let described (description: string) (fortran: bool) (shape: int list) (data: byte[]) =
    let lengths = String.concat " " [ for length in shape -> $"{length}," ]

    let header =
        $"{{'descr': {description}, 'fortran_order': {fortran}, 'shape': ({lengths}), }}".PadRight 117

    Array.concat [
        [| 0x93uy |]
        "NUMPY"B
        [| 1uy; 0uy |]
        BitConverter.GetBytes(uint16 (header.Length + 1))
        Encoding.ASCII.GetBytes(header + "\n")
        data
    ]

/// A file with this type and data, whether or not they agree.
let rawNpy (dtype: string) = described $"'{dtype}'"

/// The values come in the order in which the file stores them.
let typedNpy dtype fortran shape (values: float list) =
    rawNpy dtype fortran shape (values |> List.map (encode dtype) |> Array.concat)

let npy shape values = typedNpy "<f8" false shape values

let npyOfRows (rows: float list list) =
    npy [ rows.Length; rows.Head.Length ] (List.concat rows)

let zip (level: CompressionLevel) (entries: (string * byte[]) list) =
    use file = new MemoryStream()

    do
        use archive = new ZipArchive(file, ZipArchiveMode.Create, true)

        for name, content in entries do
            let entry = archive.CreateEntry(name, level)
            entry.LastWriteTime <- DateTimeOffset(2020, 1, 1, 0, 0, 0, TimeSpan.Zero)
            use stream = entry.Open()
            stream.Write(content, 0, content.Length)

    file.ToArray()

let npz (arrays: (string * byte[]) list) =
    zip CompressionLevel.Optimal [ for name, content in arrays -> name + ".npy", content ]
