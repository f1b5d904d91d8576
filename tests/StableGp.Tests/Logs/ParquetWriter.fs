/// Writes Parquet files by hand, with one page a column.
module StableGp.Tests.ParquetWriter

open System
open System.Text

/// A value in Thrift's compact protocol. A struct's fields have the numbers of parquet.thrift, in rising order.
type Thrift =
    | Number of int64
    | Words of string
    | Fields of (int * Thrift) list
    | Structs of (int * Thrift) list list

let number (value: int) = Number(int64 value)

// These recurse no deeper than a header is nested, or a number has bytes.
// fsharplint:disable EnsureTailCallDiagnosticsInRecursiveFunctions
let rec private varint (value: uint64) =
    if value < 128UL then
        [ byte value ]
    else
        byte (value % 128UL + 128UL) :: varint (value / 128UL)

let rec private encode (value: Thrift) =
    match value with
    | Number n -> 6uy, varint (uint64 (if n < 0L then -2L * n - 1L else 2L * n))
    | Words text -> 8uy, varint (uint64 text.Length) @ List.ofArray (Encoding.ASCII.GetBytes text)
    | Structs items when items.Length < 15 -> 9uy, byte (16 * items.Length + 12) :: List.collect encodeFields items
    | Structs items -> 9uy, 0xFCuy :: varint (uint64 items.Length) @ List.collect encodeFields items
    | Fields fields -> 12uy, encodeFields fields

and private encodeFields (fields: (int * Thrift) list) = [
    for (before, _), (id, value) in List.pairwise ((0, number 0) :: fields) do
        let kind, bytes = encode value
        yield 16uy * byte (id - before) + kind
        yield! bytes
    yield 0uy
]

// fsharplint:enable EnsureTailCallDiagnosticsInRecursiveFunctions

type Column = {
    /// The SchemaElements below the root.
    Schema: (int * Thrift) list list
    Rows: int
    Entries: int
    Codec: int
    Encoding: int
    LevelEncoding: int
    Page: byte[]
    /// Further fields of the PageHeader and of the ColumnChunk.
    Checksum: (int * Thrift) list
    Encryption: (int * Thrift) list
}

let required, optional, repeated = 0, 1, 2
let int96, double = 3, 5

let leaf (storage: int) (repetition: int) (name: string) = [ 1, number storage; 3, number repetition; 4, Words name ]

let listOf (name: string) = [ 3, number required; 4, Words name; 5, number 1; 6, number 3 ]

let doubles (values: float list) =
    values |> List.map BitConverter.GetBytes |> Array.concat

/// A column x of doubles that are neither packed nor encoded.
let plain (values: float list) = {
    Schema = [ leaf double required "x" ]
    Rows = values.Length
    Entries = values.Length
    Codec = 0
    Encoding = 0
    LevelEncoding = 3
    Page = doubles values
    Checksum = []
    Encryption = []
}

let private page (column: Column) =
    let size, levels = number column.Page.Length, number column.LevelEncoding

    let data =
        Fields [ 1, number column.Entries; 2, number column.Encoding; 3, levels; 4, levels ]

    let header =
        encodeFields ([ 1, number 0; 2, size; 3, size ] @ column.Checksum @ [ 5, data ])

    Array.append (Array.ofList header) column.Page

let private chunk (column: Column) (start: int) =
    let entries, size = number column.Entries, number column.Page.Length

    (3, Fields [ 4, number column.Codec; 5, entries; 6, size; 9, number start ])
    :: column.Encryption

let parquetOf (columns: Column list) =
    let pages = List.map page columns
    let starts = pages |> List.scan (fun start page -> start + page.Length) 4
    let chunks = List.map2 chunk columns (List.take columns.Length starts)
    let group = [ 1, Structs chunks; 3, number columns.Head.Rows ]
    let root = [ 4, Words "schema"; 5, number columns.Length ]

    let footer =
        encodeFields [ 2, Structs(root :: List.collect _.Schema columns); 4, Structs [ group ] ]

    Array.concat [
        "PAR1"B
        yield! pages
        Array.ofList footer
        BitConverter.GetBytes footer.Length
        "PAR1"B
    ]

let parquet (column: Column) = parquetOf [ column ]
