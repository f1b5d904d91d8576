module StableGp.Tests.NumPyTests

open System
open System.IO.Compression
open Expecto
open StableGp.IO
open StableGp.Tests.NpyWriter
open StableGp.Tests.Twins

let private flat demos =
    List.collect (points >> List.concat) demos

let private stack = npy [ 2; 20; 2 ] (flat both)

let private firstAxisFastest = [
    for axis in 0..1 do
        for step in 0..19 do
            for demo in both -> (points demo).[step].[axis]
]

let private nanoseconds = [|
    for s in one.Head do
        yield! BitConverter.GetBytes(1681292354616358019L + int64 s.Step * 125_000_000L)
|]

let private forms = [
    "(T, d)", npyOfRows (points one.Head), untimed one
    "(d, T)", npyOfRows (List.transpose (points one.Head)), noted "each column" >> untimed one
    "(N, T, d)", stack, untimed both
    "spare axes", npy [ 1; 2; 20; 1; 2 ] (flat both), untimed both
    "a spare last axis", npy [ 20; 2; 1 ] (flat one), untimed one
    "Fortran order", typedNpy "<f8" true [ 2; 20; 2 ] firstAxisFastest, untimed both
    for dtype in [ ">f8"; "<f4"; ">f4"; "<f2" ] do
        dtype, typedNpy dtype false [ 2; 20; 2 ] (flat both), untimed both
    "version 2", Array.concat [ stack[..5]; [| 2uy; 0uy; 118uy; 0uy; 0uy; 0uy |]; stack[10..] ], untimed both
    "velocities", npyOfRows (withVelocities one.Head), noted "velocities" >> untimed one
    "an archive with dt", npz [ "demos", stack; "dt", npy [] [ 0.125 ] ], timed both
    "an archive with times", npz [ "a", stack; "t", npyOfRows (List.map (List.map _.T) both) ], timed both
    "an archive with nanoseconds",
    npz [ "a", npyOfRows (points one.Head); "t", rawNpy "<i8" false [ 20 ] nanoseconds ],
    timed one
    "an array for each demonstration",
    npz [ for demo in both -> $"arr_{demo.Head.Demo}", npyOfRows (points demo) ],
    untimed both
    "a pickle beside the data", npz [ "a", stack; "meta", rawNpy "|O" false [] "pickle"B ], untimed both
]

let private stored = zip CompressionLevel.NoCompression [ "a.npy", stack ]

let private withDeclaredSize (size: int) =
    let file = npz [ "a", stack ]

    let directory =
        MemoryExtensions.IndexOf(ReadOnlySpan file, ReadOnlySpan "PK\001\002"B)

    Array.concat [ file[.. directory + 23]; BitConverter.GetBytes size; file[directory + 28 ..] ]

let private refusals = [
    "a pickle", rawNpy "|O" false [ 2 ] "pickle"B, [ "pickled"; "never" ]
    "complex numbers", rawNpy "<c16" false [ 2; 2 ] (Array.zeroCreate 64), [ "float64" ]
    "infinity", npyOfRows [ [ 1; 2 ]; [ infinity; 4 ]; [ 5; 6 ] ], [ "row 2, column 1"; "Infinity" ]
    "four axes", npy [ 2; 2; 10; 2 ] (flat both), [ "2×2×10×2" ]
    "one point", npy [ 1; 2 ] [ 1; 2 ], [ "1 sample" ]
    "33 dimensions", npyOfRows (List.replicate 40 [ 1.0 .. 33.0 ]), [ "32 dimensions" ]
    "a cut file", stack[..300], [ "truncated" ]
    "two arrays end to end", Array.append stack stack, [ "several arrays" ]
    "a huge shape", npy [ 1 <<< 30; 1 <<< 30; 16 ] [ 1 ], [ "256 MB" ]
    "a huge entry", withDeclaredSize 300_000_000, [ "256 MB" ]
    "a false entry size", withDeclaredSize 200_000_000, [ "damaged" ]
    "a cut archive", stored[..300], [ "truncated" ]
    "a flipped bit in an archive", Array.updateAt 300 (stored[300] ^^^ 1uy) stored, [ "damaged" ]
    "a workbook", zip CompressionLevel.Optimal [ "xl/workbook.xml", "<a/>"B ], [ "save the sheet as CSV" ]
]

[<Tests>]
let tests =
    testList "NumPy files" [
        for name, file, check in forms do
            inBothLocales name (fun () -> read file |> check)

        for name, file, words in refusals do
            inBothLocales $"refuses {name}" (fun () -> read file |> refused words)

        for dtype in [ "|i1"; "|u1"; "<i2"; ">u2"; ">i4"; "<u4"; "<i8"; ">u8" ] do
            test dtype {
                let path = [
                    [ 9.0; 1.0 ]
                    [ 7.0; 4.0 ]
                    [ 0.0; (if dtype[1] = 'u' then 200.0 else -100.0) ]
                ]

                let file = typedNpy dtype false [ 3; 2 ] (List.concat path)
                Expect.equal (read file |> succeeded |> statesOf) [ path ] "The same numbers"
            }

        test "(N, T, 1) is demonstrations of one coordinate" {
            let recording = npy [ 2; 3; 1 ] [ 3; 2; 0; 5; 1; 0 ] |> read |> succeeded
            Expect.equal (statesOf recording) [ [ [ 3 ]; [ 2 ]; [ 0 ] ]; [ [ 5 ]; [ 1 ]; [ 0 ] ] ] "Two of them"
        }

        test "columns are chosen by number" {
            let file = npyOfRows [ for s in one.Head -> [ s.T; s.Y; s.X ] ]
            Expect.equal (read file |> noted "is the time").Value.Columns.Count 2 "The clock is not state"
            readWith (defaults.WithColumns [ "3"; "2" ]) file |> timed one
        }

        test "two possible arrays need the option" {
            let file = npz [ "left", stack; "right", npyOfRows (points one.Head) ]
            read file |> refused [ "left (2×20×2), right (20×2)"; "--variable" ]
            readWith (defaults.WithVariable "right") file |> untimed one
        }
    ]
