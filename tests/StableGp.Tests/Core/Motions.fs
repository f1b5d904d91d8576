/// Small motions and the checks that tests of the core share.
module StableGp.Tests.Motions

open Expecto
open StableGp
open StableGp.Tests.Support

let at (x: float) (y: float) = State.Of(x, y)

let recordingOf (paths: State list list) =
    Recording.From(paths |> Seq.map (Seq.ofList >> Demonstration.From))

/// So many steps from one state to another, both included.
let line steps (from: State) (target: State) =
    [
        for i in 0 .. steps - 1 -> from.Plus(target.Minus from, float i / float steps)
    ]
    @ [ target ]

let loosePairs (pairs: (State * State) list) =
    TrainingSet.FromPairs(at 0.0 0.0, List.map Pair pairs)

let fit (options: FitOptions) (recording: Recording) = recording.Fit options |> succeeded

let guidedSample = lazy fit FitOptions.Guided (Sample.Strokes())
let paperSample = lazy fit FitOptions.Paper (Sample.Strokes())

let fewSamples = VerifyOptions.Default.WithSamples 200

let worst (law: Law) (model: StableModel) = law.Check(model, fewSamples).Worst

let expectLaws (options: VerifyOptions) (model: StableModel) =
    for result in model.Verify(options).Results do
        Expect.notEqual result.Verdict Verdict.Fails $"{result}"

let expectNear (tolerance: float) (what: string) (actual: float) (expected: float) =
    Expect.floatClose
        {
            absolute = tolerance
            relative = tolerance
        }
        actual
        expected
        what

let expectNote (words: string) (data: TrainingSet) =
    Expect.stringContains (String.concat " \n " (IO.ToolWording.NotesForTool data)) words "A note says so"
