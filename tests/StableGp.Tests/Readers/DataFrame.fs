/// A table with typed columns, as a program holds it before it saves it.
module StableGp.Tests.DataFrame

open System
open System.Globalization
open System.Text

type Cells =
    /// NaN is a missing value.
    | Doubles of float[]
    | Singles of float32[]
    | Integers of int64[]
    | Truths of bool[]
    | Words of string[]
    /// Microseconds since 1970.
    | Dates of int64[]

/// The columns with their names. An index without a name is called "", and comes first.
type Frame = (string * Cells) list

let private spelled (microseconds: int64) =
    DateTime.UnixEpoch.AddTicks(10L * microseconds).ToString("yyyy-MM-ddTHH:mm:ss.ffffff", CultureInfo.InvariantCulture)

/// The cells as text, with all their digits. A missing one is empty.
let texts (cells: Cells) =
    let digits (x: float) =
        if Double.IsNaN x then
            ""
        else
            x.ToString(CultureInfo.InvariantCulture)

    match cells with
    | Doubles values -> Array.map digits values
    | Singles values -> Array.map (float >> digits) values
    | Integers values -> Array.map string values
    | Truths values -> Array.map string values
    | Words values -> values
    | Dates values -> Array.map spelled values

let rowsOf (frame: Frame) = (texts (snd frame.Head)).Length

/// The little-endian bytes of each cell. Words are filled up with zeros to one length.
let bytesOf (encoding: Encoding) (cells: Cells) : byte[][] =
    match cells with
    | Doubles values -> [| for x in values -> BitConverter.GetBytes x |]
    | Singles values -> [| for x in values -> BitConverter.GetBytes x |]
    | Integers values
    | Dates values -> [| for x in values -> BitConverter.GetBytes x |]
    | Truths values -> [| for x in values -> BitConverter.GetBytes x |]
    | Words values ->
        let longest = values |> Array.map String.length |> Array.max

        [|
            for word in values -> encoding.GetBytes(word.PadRight(longest + 1, '\000'))
        |]

/// The bytes of the rows, one after another, given the cells of each column.
let interleaved (columns: byte[][] list) =
    columns |> Array.transpose |> Array.collect Array.concat
