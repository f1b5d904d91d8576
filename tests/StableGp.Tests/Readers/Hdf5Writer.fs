/// Writes small HDF5 files by hand, after the format's specification: one group of contiguous arrays.
module StableGp.Tests.Hdf5Writer

open System
open System.Text
open StableGp.Tests.DataFrame

/// An array: the description of its type, its shape, and its bytes.
type Dataset = {
    Type: byte[]
    Shape: int list
    Data: byte[]
}

/// Whole numbers of so many bytes each.
let private numbers (size: int) (values: int list) =
    Array.concat [ for value in values -> BitConverter.GetBytes(int64 value)[.. size - 1] ]

let private padded (bytes: byte[]) =
    Array.append bytes (Array.zeroCreate (-bytes.Length &&& 7))

let private terminated (name: string) =
    padded (Encoding.UTF8.GetBytes(name + "\000"))

let private nowhere = -1

/// A datatype of version 1: its class, two bytes of flags, its size and its properties.
let private datatype (kind: int) (flags: int) (size: int) (properties: byte[] list) =
    Array.concat (
        [ numbers 1 [ 0x10 + kind ]; numbers 3 [ flags ]; numbers 4 [ size ] ]
        @ properties
    )

let private integer (size: int) =
    datatype 0 8 size [ numbers 2 [ 0; 8 * size ] ]

let private real (size: int) (exponent: int) =
    let sign = 8 * size - 1
    let mantissa = sign - exponent

    datatype 1 (0x20 + 256 * sign) size [
        numbers 2 [ 0; 8 * size ]
        numbers 1 [ mantissa; exponent; 0; mantissa ]
        numbers 4 [ (1 <<< (exponent - 1)) - 1 ]
    ]

/// HDF5 has no dates, so they are written as text. Truth values are an enumeration, as h5py writes them.
let private typed (cells: Cells) =
    let stored =
        match cells with
        | Dates _ -> Words(texts cells)
        | _ -> cells

    let bytes = bytesOf Encoding.UTF8 stored

    match cells with
    | Doubles _ -> real 8 11, bytes
    | Singles _ -> real 4 8, bytes
    | Integers _ -> integer 8, bytes
    | Truths _ -> datatype 8 2 1 [ integer 1; terminated "FALSE"; terminated "TRUE"; numbers 1 [ 0; 1 ] ], bytes
    | Words _
    | Dates _ -> datatype 3 1 bytes[0].Length [], bytes

let vector (cells: Cells) =
    let kind, bytes = typed cells

    {
        Type = kind
        Shape = [ bytes.Length ]
        Data = Array.concat bytes
    }

let matrix (rows: float list list) = {
    vector (Doubles(Array.ofList (List.concat rows))) with
        Shape = [ rows.Length; rows.Head.Length ]
}

/// An array with a record for each row.
let records (frame: Frame) =
    let kinds, columns = List.unzip [ for _, cells in frame -> typed cells ]
    let offsets = columns |> List.scan (fun offset cells -> offset + cells[0].Length) 0

    let members = [
        for k, (name, _) in List.indexed frame ->
            Array.concat [ terminated name; numbers 4 [ offsets[k] ]; Array.zeroCreate 28; kinds[k] ]
    ]

    {
        Type = datatype 6 frame.Length (List.last offsets) members
        Shape = [ rowsOf frame ]
        Data = interleaved columns
    }

/// An object header of version 1, given the type and the parts of each message.
let private header (messages: (int * byte[] list) list) =
    let body =
        Array.concat [
            for kind, parts in messages do
                let content = padded (Array.concat parts)
                numbers 2 [ kind; content.Length; 0; 0 ]
                content
        ]

    Array.concat [ numbers 2 [ 1; messages.Length ]; numbers 4 [ 1; body.Length; 0 ]; body ]

/// The array's bytes and then its header, with the header's address, if they are put at an address.
let private placed (address: int) (array: Dataset) =
    let data = padded array.Data

    let description =
        header [
            0x01, [ numbers 1 [ 1; array.Shape.Length; 0; 0; 0; 0; 0; 0 ]; numbers 8 array.Shape ]
            0x03, [ array.Type ]
            0x05, [ numbers 1 [ 2; 2; 2; 0 ] ]
            0x08, [ numbers 1 [ 3; 1 ]; numbers 8 [ address; array.Data.Length ] ]
        ]

    Array.append data description, address + data.Length

let private link (name: string) (address: int) =
    let spelling = Encoding.UTF8.GetBytes name
    0x06, [ numbers 1 [ 1; 0; spelling.Length ]; spelling; numbers 8 [ address ] ]

let hdf5 (arrays: (string * Dataset) list) =
    let superblockSize = 96

    let add (body: byte[], links) (name, array) =
        let bytes, address = placed (superblockSize + body.Length) array
        Array.append body bytes, links @ [ link name address ]

    let body, links = List.fold add ([||], []) arrays

    let linkInfo = 0x02, [ numbers 2 [ 0 ]; numbers 8 [ nowhere; nowhere ] ]
    let root = header (linkInfo :: (0x0A, [ numbers 2 [ 0 ] ]) :: links)
    let rootAt = superblockSize + body.Length

    Array.concat [
        [| 0x89uy |]
        "HDF\r\n\026\n"B
        numbers 1 [ 0; 0; 0; 0; 0; 8; 8; 0 ]
        numbers 2 [ 4; 16; 0; 0 ]
        numbers 8 [ 0; nowhere; rootAt + root.Length; nowhere; 0; rootAt; 0; 0; 0 ]
        body
        root
    ]
