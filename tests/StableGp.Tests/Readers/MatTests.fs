module StableGp.Tests.MatTests

open System
open Expecto
open StableGp.IO
open StableGp.Tests.MatWriter
open StableGp.Tests.Twins

let private cellOf (layout: Sample list -> Value) demos = Cell(List.map layout demos)
let private upright = points >> ofColumns
let private times (demo: Sample list) = ofRows [ List.map _.T demo ]
let private lasa = [ "dt", scalar 0.125; "demos", cellOf upright both ]
let private ragged = [ both[0]; both[1][..14] ]

let private fields demo = [ "pos", upright demo; "t", times demo; "vel", upright demo; "dt", scalar 9.0 ]

let private layouts = [
    "a cell of structs", [ "demos", cellOf (fun demo -> Structs [ fields demo ]) both ], timed both
    "a struct array", [ "trials", Structs(List.map fields both) ], timed both
    "ragged d×T matrices", [ "a", cellOf upright ragged ], untimed ragged
    "ragged T×d matrices", [ "a", cellOf (points >> ofRows) ragged ], untimed ragged
    "a cell of times", [ "a", cellOf upright ragged; "t", cellOf times ragged ], timed ragged
    "an empty cell", [ "a", Cell [ upright one.Head; Numbers(doubles, [ 0; 0 ], []) ] ], untimed one
    "one d×T matrix", [ "a", upright one.Head ], untimed one
    "one T×d matrix", [ "a", ofRows (points one.Head) ], untimed one
    "one matrix whose time starts over", [ "a", upright (List.concat both); "t", times (List.concat both) ], timed both
    "numbered variables", [ "demo10", upright both[1]; "demo9", upright both[0] ], untimed both
    "vectors x and y", [ "y", ofRows [ List.map _.Y one.Head ]; "x", ofRows [ List.map _.X one.Head ] ], untimed one
    "T×d×N pages",
    [
        "a", Numbers(doubles, [ 20; 2; 2 ], List.collect (points >> List.transpose >> List.concat) both)
    ],
    untimed both
    "positions over velocities",
    [ "data", cellOf (withVelocities >> ofColumns) both ],
    noted "velocities" >> untimed both
    "a cell beside the same samples end to end",
    [
        "Data", upright (List.concat both)
        "data", cellOf upright both
        "x0_all", ofRows [ [ 1; 2 ]; [ 3; 4 ] ]
    ],
    noted "read variable data" >> untimed both
    "a whole workspace",
    [ for matClass in [ 3; 4; 5; 16; 17 ] -> $"other{matClass}", Foreign matClass ]
    @ [
        "gain", ofRows [ [ 1; 0 ]; [ 0; 1 ] ]
        "mine", cellOf upright both
        "", upright one.Head
    ],
    untimed both
]

let private nest (depth: int) (value: Value) =
    List.fold (fun inner _ -> Cell [ inner ]) value [ 1..depth ]

let private declaring (size: int) =
    Writer(false, true).Compress(Array.append (BitConverter.GetBytes 14) (BitConverter.GetBytes size))

let private header = Writer(false, true).Header

let private refusals = [
    "v7·3", utf8 ("MATLAB 7.3 MAT-file".PadRight 600), [ "v7.3"; "-v7" ]
    "infinity",
    mat [ "a", Cell [ upright one.Head; ofColumns [ [ 1; 2 ]; [ 3; infinity ] ] ] ],
    [ "a{2}, sample 2, column 2"; "Infinity" ]
    "mixed dimensions",
    mat [
        "a", Cell [ upright one.Head; ofColumns [ for s in one.Head -> [ s.X; s.Y; 0 ] ] ]
    ],
    [ "a{2}"; "mixed dimensions" ]
    "one point", mat [ "a", Cell [ upright one.Head; ofColumns [ [ 1; 2 ] ] ] ], [ "a{2}"; "only one sample" ]
    "no numbers", mat [ "f", Foreign 16; "s", Foreign 4 ], [ "f is a function handle" ]
    "33 dimensions", mat [ "a", ofColumns (List.replicate 100 [ 1.0 .. 33.0 ]) ], [ "32 dimensions" ]
    "nesting of 33", mat [ "a", nest 33 (upright one.Head) ], [ "nested"; "32" ]
    "a false shape", mat [ "a", Numbers(doubles, [ 1 <<< 30; 1 <<< 30; 16 ], [ 1 ]) ], [ "damaged" ]
    "a false size", Array.append header (declaring 200_000_000), [ "damaged" ]
    "300 MB in two variables", Array.concat [ header; declaring 150_000_000; declaring 150_000_000 ], [ "256 MB" ]
]

[<Tests>]
let tests =
    testList "MAT files" [
        for bigEndian, compressed in List.allPairs [ false; true ] [ false; true ] do
            inBothLocales $"the LASA layout, big-endian {bigEndian}, compressed {compressed}" (fun () ->
                Writer(bigEndian, compressed).File lasa
                |> read
                |> named [ "x1"; "x2" ]
                |> timed both)

        for (name, kind), bigEndian in List.allPairs storages [ false; true ] do
            test $"class {name}, big-endian {bigEndian}" {
                let last = if name.Contains "uint" then 200.0 else -100.0
                let path = [ [ 9.0; 1.0 ]; [ 7.0; 4.0 ]; [ 3.0; 2.0 ]; [ 0.0; last ] ]

                let file =
                    Writer(bigEndian, false).File [ "a", Numbers(kind, [ 2; 4 ], List.concat path) ]

                Expect.equal (read file |> succeeded |> statesOf) [ path ] "The same numbers"
            }

        for name, variables, check in layouts do
            inBothLocales name (fun () -> mat variables |> read |> check)

        for name, file, words in refusals do
            inBothLocales $"refuses {name}" (fun () -> read file |> refused words)

        test "nesting of 32 is within the limit" { mat [ "a", nest 32 (upright one.Head) ] |> read |> untimed one }

        test "two possible variables need the option" {
            let file =
                mat [ "left", upright both[0]; "log", Structs [ [ "right", upright both[1] ] ] ]

            read file |> refused [ "left (2×20), log/right (2×20)"; "--variable" ]
            readWith (defaults.WithVariable "log.right") file |> untimed both.Tail
            readWith (defaults.WithVariable "up") file |> refused [ "'up'"; "left, log" ]
        }

        test "a nearly square matrix needs the option" {
            let short = [ one.Head[..2] ]
            let file = mat [ "a", upright short.Head ]
            read file |> refused [ "2×3"; "--samples-in" ]
            readWith (defaults.WithSamplesIn SampleLayout.Columns) file |> untimed short
        }

        test "d×T×N pages need the option" {
            let file =
                mat [
                    "a", Numbers(doubles, [ 2; 20; 2 ], List.collect (points >> List.concat) both)
                ]

            read file |> refused [ "--samples-in" ]
            readWith (defaults.WithSamplesIn SampleLayout.Columns) file |> untimed both
        }

        test "chosen columns keep the velocities" {
            let file = mat [ "a", ofColumns (withVelocities one.Head) ]
            let outcome = readWith (defaults.WithColumns [ "1"; "2"; "3"; "4" ]) file
            Expect.equal (statesOf (succeeded outcome)) [ withVelocities one.Head ] "All four rows"
        }

        test "a spiral and two arms are not mistaken for velocities" {
            let spiral = [ for i in 0.0..0.1..9.0 -> [ sin i / (1.0 + i); cos i / (1.0 + i) ] ]
            let arms = List.map2 (@) (points both[0]) (points both[1])

            for path in [ spiral; arms ] do
                Expect.equal (mat [ "a", ofColumns path ] |> read |> succeeded |> statesOf) [ path ] "All is state"
        }

        test "a file cut anywhere is refused" {
            for compressed in [ false; true ] do
                let file = Writer(false, compressed).File [ "demos", cellOf upright both ]

                for length in 20 .. file.Length - 1 do
                    read file[.. length - 1] |> refused [ "input" ]
        }

        test "a flipped bit in compressed data never changes a number" {
            let file = Writer(false, true).File [ "demos", cellOf upright both ]

            for at in 136 .. file.Length - 1 do
                let outcome = read (Array.updateAt at (file[at] ^^^ 4uy) file)
                Expect.isTrue (not outcome.IsSuccess || statesOf outcome.Value = List.map points both) $"Byte {at}"
        }
    ]
