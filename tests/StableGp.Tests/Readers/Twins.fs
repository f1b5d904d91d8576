/// The clean motion that the readers' tests write in many forms, and the checks that it comes back.
module StableGp.Tests.Twins

open System
open System.Globalization
open System.IO
open System.Text
open Expecto
open StableGp
open StableGp.IO

/// One sample. Its time is a multiple of 1/8 s and its coordinates of 1/16, so every format holds them exactly.
type Sample = {
    Demo: int
    Step: int
    T: float
    X: float
    Y: float
}

let private sample (demo: int) (step: int) =
    let left = 1.0 - float step / 19.0
    let rounded (value: float) = round (value * 16.0) / 16.0 + 0.0

    {
        Demo = demo
        Step = step
        T = float step / 8.0
        X = rounded ((40.0 + 10.0 * float demo) * left * cos (2.0 * left))
        Y = rounded (-(30.0 + 5.0 * float demo) * left * left)
    }

/// Two demonstrations of 20 samples.
let both = [ for demo in 1..2 -> List.init 20 (sample demo) ]

let one = [ both.Head ]

let points (demo: Sample list) = [ for s in demo -> [ s.X; s.Y ] ]

/// Each point, followed by its velocity.
let withVelocities (demo: Sample list) = [
    for s, next in List.zip demo (demo.Tail @ [ List.last demo ]) ->
        [ s.X; s.Y; 8.0 * (next.X - s.X); 8.0 * (next.Y - s.Y) ]
]

let invariant (text: FormattableString) = FormattableString.Invariant text

/// The lines above the data, then a line for each sample.
let table (top: string list) (demos: Sample list list) (row: Sample -> FormattableString) =
    top @ [ for s in List.concat demos -> invariant (row s) ]
    |> List.map (fun line -> line + "\n")
    |> String.concat ""

let clean = table [ "demo,t,x,y" ] both (fun s -> $"{s.Demo},{s.T},{s.X},{s.Y}")

let utf8 (text: string) = Encoding.UTF8.GetBytes text
let defaults = ReadOptions.Default

let readWith (options: ReadOptions) (bytes: byte[]) =
    use stream = new MemoryStream(bytes)
    Recordings.Read(stream, "input", options)

let read (bytes: byte[]) = readWith defaults bytes
let readText (text: string) = read (utf8 text)

let streamStates (stream: Stream) (name: string) (columns: string[]) =
    StateTable(stream, Source(name, defaults), columns, [||], false, ignore).Read null

let statesOf (recording: Recording) = [
    for demo in recording.Demonstrations -> [ for state in demo.States -> List.ofSeq state ]
]

let timesOf (recording: Recording) = [ for demo in recording.Demonstrations -> List.ofSeq demo.Times ]

let expectStates (demos: Sample list list) (recording: Recording) =
    Expect.equal (statesOf recording) (List.map points demos) "The states are those of the clean twin"

/// Expects the demonstrations, with their times.
let timed (demos: Sample list list) (outcome: Outcome<Recording>) =
    expectStates demos (succeeded outcome)
    Expect.equal (timesOf outcome.Value) (List.map (List.map _.T) demos) "The times are those of the clean twin"

/// Expects the demonstrations, without times.
let untimed (demos: Sample list list) (outcome: Outcome<Recording>) =
    expectStates demos (succeeded outcome)
    Expect.all (timesOf outcome.Value) List.isEmpty "No times are made up"

let noted (words: string) (outcome: Outcome<Recording>) =
    let notes = ToolWording.NotesForTool(succeeded outcome)
    Expect.stringContains (String.concat "\n" notes) words "A note tells the decision"
    outcome

let named (columns: string list) (outcome: Outcome<Recording>) =
    Expect.equal (List.ofSeq (succeeded outcome).Columns) columns "The columns keep their names"
    outcome

/// A test that runs once in the invariant culture and once with German numbers and dates.
let inBothLocales (name: string) (body: unit -> unit) =
    testCase name (fun () ->
        let german = CultureInfo.InvariantCulture.Clone() :?> CultureInfo
        german.NumberFormat.NumberDecimalSeparator <- ","
        german.NumberFormat.NumberGroupSeparator <- "."
        german.DateTimeFormat.DateSeparator <- "."
        german.DateTimeFormat.ShortDatePattern <- "dd.MM.yyyy"
        let before = CultureInfo.CurrentCulture

        try
            for culture in [ CultureInfo.InvariantCulture; german ] do
                CultureInfo.CurrentCulture <- culture
                body ()
        finally
            CultureInfo.CurrentCulture <- before)

/// A stream that cannot seek and hands out one piece at each read, as a pipe does.
type Pipe(pieces: byte[] seq) =
    inherit Stream()
    let source = pieces.GetEnumerator()
    let mutable piece = ReadOnlyMemory<byte>.Empty
    member val Reads = 0 with get, set
    override _.CanRead = true
    override _.CanSeek = false
    override _.CanWrite = false
    override _.Length = raise (NotSupportedException())

    override _.Position
        with get () = raise (NotSupportedException())
        and set _ = raise (NotSupportedException())

    override _.Flush() = ()
    override _.Seek(_, _) = raise (NotSupportedException())
    override _.SetLength _ = raise (NotSupportedException())
    override _.Write(_, _, _) = raise (NotSupportedException())

    override this.Read(buffer, offset, count) =
        this.Reads <- this.Reads + 1

        if piece.IsEmpty && source.MoveNext() then
            piece <- ReadOnlyMemory source.Current

        let length = min count piece.Length
        piece.Slice(0, length).CopyTo(Memory(buffer, offset, length))
        piece <- piece.Slice length
        length
