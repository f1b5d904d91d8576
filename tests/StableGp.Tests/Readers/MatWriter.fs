/// Writes level 5 MAT files.
module StableGp.Tests.MatWriter

open System
open System.IO
open System.IO.Compression
open System.Text

/// A numeric class, the type in which the file stores it, and one number's little-endian bytes.
type Storage = {
    Class: int
    Type: int
    Bytes: float -> byte[]
}

let private storage (matClass, matType) bytes = {
    Class = matClass
    Type = matType
    Bytes = bytes
}

let private whole (size: int) (value: float) =
    BitConverter.GetBytes(int64 value)[.. size - 1]

let doubles = storage (6, 9) BitConverter.GetBytes

let storages = [
    "double", doubles
    "double stored as uint8", storage (6, 2) (whole 1)
    "single", storage (7, 7) (float32 >> BitConverter.GetBytes)
    "int8", storage (8, 1) (whole 1)
    "uint8", storage (9, 2) (whole 1)
    "int16", storage (10, 3) (whole 2)
    "uint16", storage (11, 4) (whole 2)
    "int32", storage (12, 5) (whole 4)
    "uint32", storage (13, 6) (whole 4)
    "int64", storage (14, 12) (whole 8)
    "uint64", storage (15, 13) (whole 8)
]

type Value =
    /// The numbers come column after column.
    | Numbers of storage: Storage * shape: int list * values: float list
    | Cell of items: Value list
    | Structs of elements: (string * Value) list list
    /// An array of a class that holds no recording, by its number.
    | Foreign of matClass: int

/// A matrix with each of these lists as a column.
let ofColumns (columns: float list list) =
    Numbers(doubles, [ columns.Head.Length; columns.Length ], List.concat columns)

let ofRows (rows: float list list) = ofColumns (List.transpose rows)
let scalar (value: float) = ofColumns [ [ value ] ]

let deflate (bytes: byte[]) =
    use packed = new MemoryStream()

    do
        use stream = new ZLibStream(packed, CompressionLevel.Fastest, true)
        stream.Write(bytes, 0, bytes.Length)

    packed.ToArray()

type Writer(bigEndian: bool, compressed: bool) =
    let ordered (bytes: byte[]) =
        if bigEndian then Array.rev bytes else bytes

    let words (values: int list) =
        values |> List.map (BitConverter.GetBytes >> ordered) |> Array.concat

    let element (matType: int) (data: byte[]) =
        if data.Length > 0 && data.Length <= 4 then
            Array.concat [
                words [ (data.Length <<< 16) + matType ]
                data
                Array.zeroCreate (4 - data.Length)
            ]
        else
            Array.concat [ words [ matType; data.Length ]; data; Array.zeroCreate (-data.Length &&& 7) ]

    let text (name: string) =
        element 1 (Encoding.ASCII.GetBytes name)

    let rec matrix (name: string) (value: Value) =
        let start matClass shape = [ element 6 (words [ matClass; 0 ]); element 5 (words shape); text name ]

        match value with
        | Numbers(kind, shape, values) ->
            start kind.Class shape
            @ [
                element kind.Type (values |> List.map (kind.Bytes >> ordered) |> Array.concat)
            ]
        | Cell items -> start 1 [ 1; items.Length ] @ List.map (matrix "") items
        | Structs elements ->
            let names = [ for field, _ in elements.Head -> field.PadRight(8, '\000') ]

            start 2 [ 1; elements.Length ]
            @ [ element 5 (words [ 8 ]); text (String.concat "" names) ]
            @ List.map (snd >> matrix "") (List.concat elements)
        | Foreign 17 -> [ element 6 (words [ 17; 0 ]); text name; text "MCOS"; text "table" ]
        | Foreign matClass -> start matClass [ 1; 1 ] @ [ text "whatever is inside" ]
        |> Array.concat
        |> element 14

    member _.Header =
        Array.concat [
            Encoding.ASCII.GetBytes("MATLAB 5.0 MAT-file".PadRight 124)
            ordered [| 0uy; 1uy |]
            ordered "IM"B
        ]

    member _.Compress(content: byte[]) =
        let packed = deflate content
        Array.append (words [ 15; packed.Length ]) packed

    member this.File(variables: (string * Value) list) =
        Array.concat [
            this.Header
            for name, value in variables do
                if compressed then
                    this.Compress(matrix name value)
                else
                    matrix name value
        ]

/// A little-endian file without compression.
let mat variables = Writer(false, false).File variables
