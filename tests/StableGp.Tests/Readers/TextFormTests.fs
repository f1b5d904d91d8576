/// The ways in which the same table is spelled.
module StableGp.Tests.TextFormTests

open System.Text
open Expecto
open StableGp.IO
open StableGp.Tests.Twins

let private swap (old: string) (replacement: string) (text: string) = text.Replace(old, replacement)
let private german = clean |> swap "," ";" |> swap "." ","
let private body = clean |> swap "demo,t,x,y\n" ""

let private spellings = [
    "the clean file", clean
    "semicolons", swap "," ";" clean
    "tabs", swap "," "\t" clean
    "bars", swap "," "|" clean
    "runs of spaces", clean |> swap "," "   " |> swap "\n" " \n  "
    "spaces after commas", swap "," ", " clean
    "decimal commas and semicolons", german
    "decimal commas and tabs", swap ";" "\t" german
    "decimal commas and spaces", swap ";" " " german
    "quoted decimal commas", "\"" + (german.TrimEnd() |> swap ";" "\",\"" |> swap "\n" "\"\n\"") + "\""
    "Windows line ends", swap "\n" "\r\n" clean
    "old Mac line ends", swap "\n" "\r" clean
    "no last line end", clean.TrimEnd()
    "a delimiter at the end of each line", swap "\n" ",\n" clean
    "blank rows", swap "\n" "\n\n,,,\n" clean
    "a title", "Reaching, second day\n\n" + clean
    "a padded title and settings", "Reaching,,,\nRate,8,,\nSubject,3,,\n" + clean
    "Excel's sep line", "sep=;\n" + german
    "comments", "# an \"odd quote, here\n% rate 8\n" + swap "\n2,0," "\n// again\n2,0," clean
    "a header in a comment", "# demo t x y\n" + swap "," " " body
    "no header", body
    "pandas' numbers for a header", "0,1,2,3\n" + body
    "upper case", clean.ToUpperInvariant()
    "units in names", "Demo,Time (s),X [mm],Y [mm]\n" + body
    "units in names between spaces", "demo t (s) x (mm) y (mm)\n" + swap "," " " body
    "a row of units", "demo,t,x,y\n-,s,mm,mm\n" + body
    "a row of dashes for no units", "demo,t,x,y\n-,-,-,-\n" + body
    "a Markdown fence", "```csv\n" + clean + "```\n"
    "a repeated header", swap "\n2,0," "\ndemo,t,x,y\n2,0," clean
    "a typographic minus", swap "-" "−" clean
    "exponents", table [ "demo,t,x,y" ] both (fun s -> $"{s.Demo:E3},{s.T:E9},{s.X:E9},{s.Y:e9}")
    "inch marks", table [ "demo,t,x,y,tool" ] both (fun s -> $"{s.Demo},{s.T},{s.X},{s.Y},5\" nail")
    "a quoted comment of two lines",
    table [ "demo,t,comment,x,y" ] both (fun s -> $"{s.Demo},{s.T},\"a, \"\"b\"\"\nc\",{s.X},{s.Y}")
]

let private encodings: (string * Encoding) list = [
    "UTF-8", UTF8Encoding false
    "UTF-8 with a mark", UTF8Encoding true
    "UTF-16", UnicodeEncoding(false, true)
    "UTF-16 without a mark", UnicodeEncoding(false, false)
    "big-endian UTF-16", UnicodeEncoding(true, true)
    "UTF-32", UTF32Encoding(false, true)
    "Windows-1252", CodePagesEncodingProvider.Instance.GetEncoding 1252
]

let private firstStates options text =
    (readWith options (utf8 text) |> succeeded |> statesOf).Head

[<Tests>]
let tests =
    testList "Text forms" [
        for name, text in spellings do
            inBothLocales name (fun () -> readText text |> timed both)

        for name, encoding in encodings do
            inBothLocales name (fun () ->
                let text = "demo,t,Höhe €,Maß\n" + body

                Array.append (encoding.GetPreamble()) (encoding.GetBytes text)
                |> read
                |> named [ "Höhe €"; "Maß" ]
                |> timed both)

        test "an assumed code page is noted" {
            Encoding.Latin1.GetBytes("demo,t,ä,ö\n" + body)
            |> read
            |> noted "Windows-1252"
            |> timed both
        }

        test "columns without names are numbered" { readText body |> named [ "x1"; "x2" ] |> timed both }

        test "a stream may come a byte at a time" {
            use pipe = new Pipe(utf8 ("demo,t,ä,€\r\n" + body) |> Array.chunkBySize 1)
            Recordings.Read(pipe, "pipe", defaults) |> named [ "ä"; "€" ] |> timed both
        }

        inBothLocales "thousands may be grouped" (fun () ->
            for text in
                [
                    "x;y\n1.234,5;2.000\n1,5;3\n"
                    "x,y\n\"1,234.5\",\"2,000\"\n1.5,3\n"
                    "x;y\n1 234,5;2'000\n1,5;3\n"
                ] do
                Expect.equal (firstStates defaults text) [ [ 1234.5; 2000.0 ]; [ 1.5; 3.0 ] ] text)

        test "a mark that could group thousands needs the option" {
            let text = "x\ty\n1,250\t2,500\n750\t1,125\n"

            let first mark =
                (firstStates (defaults.WithDecimalMark mark) text).Head

            readText text |> refused [ "line 2, column 1"; "1,250"; "--decimal" ]
            Expect.equal (first DecimalMark.Comma) [ 1.25; 2.5 ] "As decimals"
            Expect.equal (first DecimalMark.Point) [ 1250.0; 2500.0 ] "As thousands"
        }

        test "one name over pairs of digits needs the option" {
            let text = "x\n3,5\n1,25\n"
            readText text |> refused [ "line 2"; "--decimal comma" ]
            let states = firstStates (defaults.WithDecimalMark DecimalMark.Comma) text
            Expect.equal states [ [ 3.5 ]; [ 1.25 ] ] "One column"
        }

        test "a sample in each column needs the option" {
            let line (values: float list) =
                String.concat "," [ for value in values -> invariant $"{value}" ]

            let text = points one.Head |> List.transpose |> List.map line |> String.concat "\n"
            readText text |> refused [ "--samples-in columns" ]

            readWith (defaults.WithSamplesIn SampleLayout.Columns) (utf8 text)
            |> untimed one
        }

        test "names that look like formulas stay text and read back" {
            for name in
                [
                    "=SUM(A1)"
                    "+a"
                    "-b"
                    "@c"
                    "\td"
                    "'=e"
                    "'f"
                    "g,\"h\""
                    " i"
                    "j;k"
                    "l\nm"
                ] do
                let cell = CsvCell.Escape name
                Expect.isFalse ("=+-@\t\r".Contains(cell.TrimStart('"')[0])) "No formula starts"
                readText $"demo,t,{cell},y\n{body}" |> named [ name; "y" ] |> timed both
        }
    ]
