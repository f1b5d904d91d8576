/// The logs that build/logs/write.sh makes with other people's writers, and the motion that they hold.
module StableGp.Tests.LogFiles

open System
open System.IO
open Expecto
open StableGp
open StableGp.IO
open StableGp.Tests.Support

let logs = ReadOptions.Default.WithLogs()
let taskLogs = ReadOptions.Task.WithLogs()
let logPath (name: string) = fixture $"logs/{name}"
let logBytes (name: string) = File.ReadAllBytes(logPath name)
let readLog (options: ReadOptions) (name: string) = Recordings.Read(logPath name, options)

let readBytes (options: ReadOptions) (bytes: byte[]) =
    use stream = new MemoryStream(bytes)
    Recordings.Read(stream, "input", options)

let steps = [ 0..29 ]

let private left (step: int) =
    let s = float step / 29.0
    1.0 - s * s * (3.0 - 2.0 * s)

let position (demo: int) (step: int) =
    let u, d = left step, float demo

    [
        (0.3 + 0.1 * d) * u + 0.1
        0.2 - (0.2 + 0.05 * d) * u * u
        0.4 * u * (1.0 - u) + 0.3
    ]

let quaternion (step: int) =
    let u = left step / 3.0
    [ 0.0; 0.0; 2.0 * u / (1.0 + u * u); (1.0 - u * u) / (1.0 + u * u) ]

let gripper (step: int) = if step < 15 then 0.04 else 0.01

/// The positions as 32-bit numbers hold them.
let rounded (demo: int) (step: int) =
    position demo step |> List.map (float32 >> float)

/// Expects these demonstrations, bit for bit.
let holds (state: int -> int -> float list) (demos: int list) (outcome: Outcome<Recording>) =
    let bits (numbers: float seq) = [ for x in numbers -> BitConverter.DoubleToInt64Bits x ]

    Expect.equal
        [
            for demo in (succeeded outcome).Demonstrations -> [ for x in demo.States -> bits x ]
        ]
        [ for demo in demos -> [ for step in steps -> bits (state demo step) ] ]
        "The numbers are the writer's"

    outcome

/// Expects this time, the nearest double to it, at each step.
let timedBy (time: int -> float) (outcome: Outcome<Recording>) =
    for demo in (succeeded outcome).Demonstrations do
        Expect.equal (List.ofSeq demo.Times) (List.map time steps) "The times are the writer's"

let every (milliseconds: int) =
    timedBy (fun step -> float (milliseconds * step) / 1000.0)

/// A copy in which every occurrence of one ASCII text is another of the same length.
let replacing (before: string) (after: string) (bytes: byte[]) =
    let latin = Text.Encoding.Latin1
    Expect.stringContains (latin.GetString bytes) before "The file has what is replaced"
    latin.GetBytes(latin.GetString(bytes).Replace(before, after, StringComparison.Ordinal))

/// Counts the bytes that are read from it.
type MeteredStream(bytes: byte[]) =
    inherit MemoryStream(bytes)
    member val Count = 0 with get, set

    override this.Read(buffer: byte[], offset: int, count: int) =
        let read = base.Read(buffer, offset, count)
        this.Count <- this.Count + read
        read
