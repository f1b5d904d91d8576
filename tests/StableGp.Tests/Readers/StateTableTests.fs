module StableGp.Tests.StateTableTests

open System.Text
open Expecto
open StableGp.IO
open StableGp.Tests.Twins

let private readFor (model: string list) (bytes: byte[]) =
    use pipe = new Pipe(Array.chunkBySize 3 bytes)

    streamStates pipe "points" (List.toArray model) |> List.ofSeq

let private readTable (text: string) = readFor [ "x"; "y" ] (utf8 text)

let private readStrictly (warn: string -> unit) (text: string) =
    use pipe = new Pipe([ utf8 text ])

    StateTable(pipe, Source("points", defaults), [| "x"; "y" |], [| "progress" |], true, warn)
        .Read(fun state -> if state[0] > 99.0 then "too far" else null)
    |> List.ofSeq

let private values outcomes =
    List.map (succeeded >> List.ofSeq) outcomes

let private expected = [ [ 1.5; -2.0 ]; [ 3.0; 4.25 ] ]

let private forms = [
    "no header", "1.5,-2\n3,4.25"
    "the model's names", "x,y\r\n1.5,-2\r\n\r\n3,4.25\r\n"
    "the model's names in another order", "Y (mm),X (mm)\n-2,1.5\n4.25,3\n"
    "names that end in the model's, in another order", "pos_y,pos_x\n-2,1.5\n4.25,3\n"
    "other names", "joint 1,joint 2\n1.5,-2\n3,4.25\n"
    "other names and a time", "t,a,b\n0,1.5,-2\n1,3,4.25\n"
    "spaces", " 1.5  -2\n3\t4.25\n"
    "decimal commas", "\uFEFFx;y\n1,5;-2\n3;4,25\n"
    "a title, comments and units", "Starts for the second day\n# by hand\nx,y\nmm,mm\n1.5,-2\n# more\n3,4.25\n"
    "the output of simulate", "run,step,t,x,y,V,corrected\n1,0,0,1.5,-2,9,0\n1,1,1,3,4.25,8,1\n"
    "the output of step", "x,y,next_x,next_y,V\n1.5,-2,0,0,1\nx,y,next_x,next_y,V\n3,4.25,0,0,1\n"
]

let private refusals = [
    "too many numbers", "1,2,3\n", [ "line 1"; "expected 2 numbers"; "found 3" ]
    "too few numbers", "1,2\n3\n4,5\n", [ "line 2"; "found 1" ]
    "a word in the first row", "a,2\n3,4\n", [ "line 1, column 1" ]
    "words under the header", "x,y\na,b\n3,4\n", [ "line 2, column 1" ]
    "NaN", "1,2\n3,NaN\n5,6\n", [ "points, line 2, column 2"; "NaN" ]
    "only words", "hello\n", [ "line 1"; "hello" ]
    "other coordinates", "y,z\n1,2\n", [ "x, y"; "y, z" ]
    "a comma that could group thousands", "1,250\t2\n", [ "line 1, column 1"; "1,250" ]
    "a change of decimal mark", "1.5;2\n1,5;2\n", [ "line 2, column 1" ]
]

[<Tests>]
let tests =
    testList "State tables" [
        for name, text in forms do
            inBothLocales name (fun () -> Expect.equal (values (readTable text)) expected "The same states")

        for name, text, words in refusals do
            test $"ends at {name}" { readTable text |> List.last |> refused words }

        test "an optional column is read if it is there" {
            for text, states in
                [
                    "1,2\n", [ [ 1.0; 2.0 ] ]
                    "1,2,0.5\n", [ [ 1.0; 2.0; 0.5 ] ]
                    "g,progress,y,x\n9,0.5,2,1\n", [ [ 1.0; 2.0; 0.5 ] ]
                    "# a note\n\npos_x,pos_y\n1,2\n", [ [ 1.0; 2.0 ] ]
                ] do
                Expect.equal (values (readStrictly ignore text)) states text
        }

        test "a strict reading ends at the first bad line, wherever it is" {
            for bad in [ "oops"; "a,b"; "1"; "1,2,3,4"; "NaN,2"; ","; "mm,mm"; "error 5"; "100,2" ] do
                for above in [ ""; "x,y\n"; "1,2\n" ] do
                    let outcomes = readStrictly ignore $"{above}{bad}\n3,4\n"
                    List.last outcomes |> refused [ if above = "" then "line 1" else "line 2" ]
                    Expect.equal outcomes.Length (if above = "1,2\n" then 2 else 1) "No state is made of it"
        }

        test "the numbers that pandas writes for a header get a warning" {
            let warnings = ResizeArray<string>()
            readStrictly warnings.Add "0,1\n-0.1,0.0\n" |> ignore
            Expect.stringContains (Seq.exactlyOne warnings) "header=False" "It says how to leave them out"
        }

        test "UTF-16 may arrive in odd pieces" {
            let bytes = Encoding.Unicode.GetBytes "\uFEFFx\ty\r\n1.5\t-2\r\n3\t4.25\r\n"
            Expect.equal (values (readFor [ "x"; "y" ] bytes)) expected "The same states"
        }

        test "no rows are no states" {
            Expect.isEmpty (readTable "") "Nothing"
            Expect.isEmpty (readTable "x,y\n") "Only the header"
        }

        test "a pair is not taken for one number with a decimal comma" {
            readFor [ "x" ] (utf8 "1\n2,5\n") |> List.last |> refused [ "line 2" ]
        }

        test "escaped and clashing names are found" {
            let outcomes =
                readFor [ "-a"; "V" ] (utf8 "run,step,t,'-a,V,V,corrected\n1,0,0,1.5,-2,9,0\n")

            Expect.equal (values outcomes) [ expected.Head ] "The state, not the Lyapunov value"
        }

        test "each row comes as soon as its line has, with no read while a line waits" {
            use pipe = new Pipe(List.map utf8 [ "1\n"; "2\r"; "\n3\r\n4\n"; "5"; "\n" ])

            let seen = [
                for state in streamStates pipe "pipe" [| "x" |] -> state.Value[0], pipe.Reads
            ]

            Expect.equal seen [ 1.0, 1; 2.0, 2; 3.0, 3; 4.0, 3; 5.0, 5 ] "Each state and the reads before it"
        }

        test "an endless table streams" {
            let block = utf8 (String.replicate 1000 "1.5,-2\n")
            use pipe = new Pipe(Seq.initInfinite (fun _ -> block))

            let state = streamStates pipe "pipe" [| "x"; "y" |] |> Seq.item 1_000_000

            Expect.equal (values [ state ]) [ expected.Head ] "The state after a million others"
        }
    ]
