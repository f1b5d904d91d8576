/// Saves a table in each format, as pandas and its peers do.
module StableGp.Tests.Saving

open System
open System.Text
open StableGp.Tests.ParquetWriter
open StableGp.Tests.DataFrame

let private joined (separator: string) (parts: string seq) = String.Join(separator, parts)
let private bytes (text: string) = Encoding.UTF8.GetBytes text

/// Where every column needs a name, the index is called so.
let private withIndexNamed (frame: Frame) = [ for name, cells in frame -> (if name = "" then "index" else name), cells ]

let asCsv (frame: Frame) =
    [ for name, cells in frame -> Array.append [| name |] (texts cells) ]
    |> Array.transpose
    |> Array.map (joined ",")
    |> joined "\n"
    |> bytes

let private jsonColumns (frame: Frame) = [
    for name, cells in withIndexNamed frame do
        let value (text: string) =
            match cells with
            | _ when text = "" -> "null"
            | Words _
            | Dates _ -> $"\"{text}\""
            | Truths _ -> text.ToLowerInvariant()
            | _ -> text

        $"\"{name}\": ", Array.map value (texts cells)
]

let private jsonRecords (frame: Frame) =
    [ for key, values in jsonColumns frame -> Array.map ((+) key) values ]
    |> Array.transpose
    |> Array.map (fun fields -> "{" + joined ", " fields + "}")

let asJsonRecords (frame: Frame) =
    bytes ("[" + joined ",\n" (jsonRecords frame) + "]")

let asJsonLines (frame: Frame) = bytes (joined "\n" (jsonRecords frame))

let asJsonLists (frame: Frame) =
    let lists = [ for key, values in jsonColumns frame -> key + "[" + joined ", " values + "]" ]
    bytes ("{" + joined ",\n" lists + "}")

let private cellsOf (row: float list) = texts (Doubles(Array.ofList row))

/// Numbers without a header.
let rowsAsCsv (rows: float list list) =
    bytes (joined "\n" [ for row in rows -> joined "," (cellsOf row) ])

let rowsAsJson (rows: float list list) =
    let listOf (items: string seq) = "[" + joined ", " items + "]"

    bytes (
        listOf [
            for row in rows -> listOf [ for cell in cellsOf row -> if cell = "" then "null" else cell ]
        ]
    )

/// Truth values, eight to a byte.
let private packed (bits: bool[]) = [|
    for eight in Array.chunkBySize 8 bits ->
        Array.foldBack (fun bit rest -> 2uy * rest + Convert.ToByte(bit: bool)) eight 0uy
|]

let private withLength (content: byte[]) =
    Array.append (BitConverter.GetBytes content.Length) content

/// An optional column. Its page says in runs of one which rows have a value, and then holds those values.
let private parquetColumn (name: string, cells: Cells) =
    let isThere = texts cells |> Array.map ((<>) "")
    let levels = isThere |> Array.collect (fun there -> [| 2uy; Convert.ToByte there |])

    let present (values: byte[][]) =
        Array.zip isThere values |> Array.filter fst |> Array.collect snd

    let plainly = present (bytesOf Encoding.UTF8 cells)
    let text, microseconds = [ 6, number 0 ], [ 6, number 10 ]

    let storage, meaning, values =
        match cells with
        | Truths truths -> 0, [], packed truths
        | Integers _ -> 2, [], plainly
        | Dates _ -> 2, microseconds, plainly
        | Singles _ -> 4, [], plainly
        | Doubles _ -> 5, [], plainly
        | Words words -> 6, text, present (Array.map (bytes >> withLength) words)

    {
        plain [] with
            Schema = [ leaf storage optional name @ meaning ]
            Rows = isThere.Length
            Entries = isThere.Length
            Page = Array.append (withLength levels) values
    }

/// Arrow puts the index last, under a name of its own.
let asParquet (frame: Frame) =
    match frame with
    | ("", index) :: others -> others @ [ "__index_level_0__", index ]
    | _ -> frame
    |> List.map parquetColumn
    |> parquetOf

let private npyTyped (cells: Cells) =
    let each = bytesOf Encoding.UTF32 cells

    match cells with
    | Doubles _ -> "<f8", each
    | Singles _ -> "<f4", each
    | Integers _ -> "<i8", each
    | Truths _ -> "|b1", each
    | Words _ -> $"<U{each[0].Length / 4}", each
    | Dates _ -> "<M8[us]", each

let asNpyRecords (frame: Frame) =
    let fields = [ for name, cells in withIndexNamed frame -> name, npyTyped cells ]

    let description =
        joined ", " [ for name, (dtype, _) in fields -> $"('{name}', '{dtype}')" ]

    NpyWriter.described $"[{description}]" false [ rowsOf frame ] (interleaved (List.map (snd >> snd) fields))

let asNpzVectors (frame: Frame) =
    NpyWriter.npz [
        for name, cells in withIndexNamed frame do
            let dtype, each = npyTyped cells
            name, NpyWriter.rawNpy dtype false [ each.Length ] (Array.concat each)
    ]

let asHdf5Records (frame: Frame) =
    Hdf5Writer.hdf5 [ "log", Hdf5Writer.records (withIndexNamed frame) ]

let asHdf5Vectors (frame: Frame) =
    Hdf5Writer.hdf5 [ for name, cells in withIndexNamed frame -> name, Hdf5Writer.vector cells ]

/// The formats, other than CSV, that hold a table as a whole.
let tables = [
    "Parquet", asParquet
    "JSON records", asJsonRecords
    "JSON lists", asJsonLists
    "JSON Lines", asJsonLines
    "NumPy records", asNpyRecords
]
