module StableGp.Tests.TextRefusalTests

open Expecto
open StableGp.Tests.Twins

let private wide (count: int) =
    let random = System.Random 1

    let row _ =
        String.concat "," [ for _ in 1..count -> invariant $"{random.NextDouble()}" ]

    String.concat "\n" (List.init 50 row)

let private refusals = [
    for cell in
        [
            ""
            "abc"
            "NaN"
            "inf"
            "-Infinity"
            "1e999"
            "#N/A"
            "1.5 mm"
            "1.2.3"
            "(2)"
            "1 2"
        ] do
        let shown = cell.Replace('.', '·')
        $"'{shown}' in the first row", $"x,y\n1,{cell}\n3,4\n5,6\n", [ "input, line 2, column 2"; cell ]
        $"'{shown}' in the first column", $"a,b\n1,2\n{cell},4\n5,6\n", [ "line 3, column 1"; cell ]
        $"'{shown}' at the start, without a header", $"{cell},2\n3,4\n5,6\n7,8\n", [ "line 1, column 1"; cell ]

    "a faulty first row with a date", "date,level\n2024-03-03,high\n2024-03-04,2\n2024-03-05,1\n", [ "line 2"; "high" ]
    "a faulty first row of one column", "level\nabout 2.5\n2.1\n1.9\n1.8\n", [ "line 2" ]
    "a faulty first row with a label", "run,level\na,about 2.5\na,2.1\na,1.9\n", [ "line 2"; "about 2.5" ]
    "a first row of words", "x,y\nlost,lost\n3,4\n5,6\n", [ "line 2, column 1"; "lost" ]
    "a coordinate that is all text", "x,y\n1,a\n2,b\n", [ "line 2, column 2" ]
    "a column that is all gaps", "a,b,c\n1,2,n/a\n2,1,n/a\n", [ "line 2, column 3" ]
    "a column that starts late", "a,b\n" + String.replicate 600 "1,\n" + "2,3\n", [ "line 2, column 2"; "empty" ]
    "a short row", "x,y,z\n1,2,3\n4,5\n6,7,8\n", [ "line 3"; "ragged" ]
    "a short first row", "1,2\n3,4,5\n6,7,8\n9,1,2\n", [ "line 1"; "ragged" ]
    "a long row", "x,y\r\n1,2\r\n\r\n3,4,5\r\n6,7\r\n", [ "line 4"; "ragged" ]
    "decimal commas between commas", "left hand,right hand\n1,5,2,5\n3,5,4,5\n", [ "line 2"; "decimal commas" ]
    "mixed decimal marks", "x;y\n1,5;2,5\n3,5;4.5\n", [ "line 3, column 2"; "--decimal" ]
    "a quote that is never closed", "x,y,note\n1,2,\"a\n3,4,b\n5,6,\"c\n", [ "line 2"; "quote" ]
    "a row of totals", "phase,x,y\ngo,1,2\ngo,3,4\nTotal,4,6\n", [ "line 4"; "sums up" ]
    "rows out of order", "t,x\n0,9\n1,8\n3,6\n2,7\n4,5\n", [ "line 5, column 1"; "goes back" ]
    "an empty time", "t,x\n0,9\n,8\n3,6\n", [ "line 3, column 1"; "empty" ]
    "one point", "x,y\n1,2\n", [ "line 2"; "only one sample" ]
    "a demonstration of one point", "demo,x\n1,2\n1,1\n2,3\n", [ "line 4"; "only one sample" ]
    "columns of the same name", "x,y,x,y\n1,2,3,4\n5,6,7,8\n", [ "share a name"; "--columns" ]
    "no state column", "demo,t\n1,0\n1,1\n", [ "no state column" ]
    "33 dimensions", wide 33, [ "33"; "32 dimensions"; "--columns" ]
    "thousands of columns", wide 2001, [ "32 dimensions" ]
    "an endless line", String.replicate 5_000_000 "1", [ "line 1"; "limit" ]
    "nothing", "", [ "empty" ]
    "only a header", "x,y\n", [ "no rows" ]
    "JSON", "{\n\"x\": 1,\n\"y\": 2\n}", [ "JSON" ]
    "Octave's text format", "# Created by Octave 9\n1 2\n3 4\n", [ "-v7" ]
    "binary data", "\001\002\003\004\n1,2\n", [ "not a recording" ]
]

[<Tests>]
let tests =
    testList "Text refusals" [
        for name, text, words in refusals do
            inBothLocales name (fun () -> readText text |> refused words)

        test "32 dimensions are within the limit" {
            Expect.equal (succeeded (readText (wide 32))).Columns.Count 32 "All are state"
        }

        test "columns that are not there" {
            let choose columns =
                readWith (defaults.WithColumns columns) (utf8 clean)

            choose [ "x"; "z" ] |> refused [ "--columns"; "'z'"; "demo, t, x, y" ]
            choose [ "0" ] |> refused [ "numbers 1 to 4" ]
            choose [ "x"; "3" ] |> refused [ "twice" ]
        }

        test "a stream past 256 MB" {
            use pipe = new Pipe(Seq.replicate 257 (Array.create (1 <<< 20) '1'B))

            StableGp.IO.Recordings.Read(pipe, "pipe", defaults)
            |> refused [ "pipe"; "256 MB" ]
        }
    ]
